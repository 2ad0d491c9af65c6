import type { ProgramRequest } from '../model/request';
import { type ImportEdge, isStaticImport, type ModuleGraph } from './module-graph';

/** The modules that a program's bundles start from. */
export interface BundleRoots {
  /** The entry points, including the entry points of web workers. */
  readonly entries: readonly string[];
  /** The modules that are imported dynamically, each of which starts a lazy chunk. */
  readonly lazy: readonly string[];
  /** Every module that is reachable from an entry point. */
  readonly reached: ReadonlySet<string>;
}

/**
 * Finds the entry points and lazy chunks of a program. If no build target names the entry points,
 * they are the modules that nothing imports.
 */
export function findBundleRoots(graph: ModuleGraph, { bundler }: ProgramRequest): BundleRoots {
  const configuredEntries = [
    ...(bundler?.entryPoints ?? []),
    ...Object.values(bundler?.libraryEntries ?? {}),
  ].filter((file) => graph.has(file));
  const imported = new Set(
    [...graph.values()].flatMap(({ edges }) => edges.map(({ target }) => target)),
  );
  const entries = new Set(
    configuredEntries.length > 0
      ? configuredEntries
      : [...graph.keys()].filter((file) => !imported.has(file)),
  );
  const [reached, lazy] = [new Set(entries), new Set<string>()];
  for (const file of reached) {
    for (const { kind, target } of graph.get(file)?.edges ?? []) {
      if (target) {
        reached.add(target);
        (kind === 'worker' ? entries : kind === 'dynamic' ? lazy : undefined)?.add(target);
      }
    }
  }
  return { entries: [...entries], lazy: [...lazy], reached };
}

/** A static import, with both the importing and the imported module. */
export type StaticImport = ImportEdge & { readonly from: string; readonly target: string };

/** Maps each module that loads together with `root` to the import that reaches it first. */
export function buildLoadTree(
  graph: ModuleGraph,
  root: string,
): Map<string, StaticImport | undefined> {
  const firstImports = new Map<string, StaticImport | undefined>();
  const pending: (StaticImport | undefined)[] = [undefined];
  while (pending.length > 0) {
    const link = pending.pop();
    const file = link?.target ?? root;
    if (!firstImports.has(file)) {
      firstImports.set(file, link);
      listStaticImports(graph, file)
        .reverse()
        .forEach((next) => pending.push(next));
    }
  }
  return firstImports;
}

/** Lists a module's static imports of other modules in the graph. */
export function listStaticImports(graph: ModuleGraph, from: string): StaticImport[] {
  return (graph.get(from)?.edges ?? []).flatMap((edge) =>
    edge.target && isStaticImport(edge) ? { ...edge, from, target: edge.target } : [],
  );
}
