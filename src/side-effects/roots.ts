import type { ProgramRequest } from '../model/request';
import { type Edge, isStaticImport, type ModuleGraph } from './module-graph';

/** Where the bundles of a program start. */
export interface Roots {
  /** The entry points, with those of workers. */
  readonly entries: readonly string[];
  /** The lazy chunks. */
  readonly lazy: readonly string[];
  /** Every module that these lead to. */
  readonly reached: ReadonlySet<string>;
}

/** Without a build to name them, the entry points are the modules that nothing imports. */
export function rootsOf(graph: ModuleGraph, { bundler }: ProgramRequest): Roots {
  const named = [
    ...(bundler?.entryPoints ?? []),
    ...Object.values(bundler?.libraryEntries ?? {}),
  ].filter((file) => graph.has(file));
  const imported = new Set(
    [...graph.values()].flatMap(({ edges }) => edges.map(({ target }) => target)),
  );
  const entries = new Set(
    named.length > 0 ? named : [...graph.keys()].filter((file) => !imported.has(file)),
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

export type Link = Edge & { readonly from: string; readonly target: string };

/** The modules that load with a root, each with the import that first comes to it. */
export function loadTree(graph: ModuleGraph, root: string): Map<string, Link | undefined> {
  const cameBy = new Map<string, Link | undefined>();
  const pending: (Link | undefined)[] = [undefined];
  while (pending.length > 0) {
    const link = pending.pop();
    const file = link?.target ?? root;
    if (!cameBy.has(file)) {
      cameBy.set(file, link);
      linksFrom(graph, file)
        .reverse()
        .forEach((next) => pending.push(next));
    }
  }
  return cameBy;
}

/** A module's static imports of other modules. */
export function linksFrom(graph: ModuleGraph, from: string): Link[] {
  return (graph.get(from)?.edges ?? []).flatMap((edge) =>
    edge.target && isStaticImport(edge) ? { ...edge, from, target: edge.target } : [],
  );
}
