import * as path from 'node:path';
import type * as ts from 'typescript';
import type { Ts } from '../ngtsc/toolchain';
import { isDeclarationFile, isInNodeModules, resolvePath } from '../util/files/paths';
import { type Import, importsOf } from './imports';

export interface Edge extends Import {
  /** The workspace file that it leads to. A package has none. */
  readonly target: string | undefined;
}

/** A module of the workspace. A stylesheet or a script has no source and no edges. */
export interface Module {
  readonly source: ts.SourceFile | undefined;
  readonly edges: readonly Edge[];
}

/** By absolute path. */
export type ModuleGraph = ReadonlyMap<string, Module>;

/** The workspace's modules that `roots` lead to at run time. */
export function moduleGraph(
  ts: Ts,
  roots: readonly string[],
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
  replacements: Readonly<Record<string, string>>,
): ModuleGraph {
  const resolve = (specifier: string, from: string): string | undefined => {
    const cache = host.getModuleResolutionCache?.();
    const module = ts.resolveModuleName(specifier, from, options, host, cache).resolvedModule;
    const beside = specifier.startsWith('.')
      ? resolvePath(path.dirname(from), specifier)
      : undefined;
    const declared = module && isDeclarationFile(module.resolvedFileName);
    const script = declared
      ? module.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js')
      : module?.resolvedFileName;
    const file = [script, beside, beside && `${beside}.js`].find(
      (item) => item && host.fileExists(item),
    );
    return file && !isInNodeModules(file) ? (replacements[file] ?? file) : undefined;
  };
  const graph = new Map<string, Module>();
  const files = new Set(roots.filter((file) => !isDeclarationFile(file)));
  for (const file of files) {
    const source = /\.[cm]?tsx?$/.test(file)
      ? host.getSourceFile(file, ts.ScriptTarget.ES2022)
      : undefined;
    const edges = (source ? importsOf(ts, source, options.verbatimModuleSyntax === true) : []).map(
      (item) => ({ ...item, target: resolve(item.specifier.text, file) }),
    );
    graph.set(file, { source, edges });
    edges.forEach(({ target }) => target && files.add(target));
  }
  return graph;
}

/** The groups of modules that import one another in a circle, by Tarjan's method. */
export function cyclesOf(graph: ModuleGraph): string[][] {
  const cycles: string[][] = [];
  const order = new Map<string, number>();
  const stack: string[] = [];
  const visit = (file: string): number => {
    const [index, depth] = [order.size, stack.length];
    let lowest = index;
    order.set(file, index);
    stack.push(file);
    for (const { target, kind } of graph.get(file)?.edges ?? []) {
      if (target && kind !== 'dynamic') {
        lowest = Math.min(lowest, order.get(target) ?? visit(target));
      }
    }
    if (lowest === index) {
      const members = stack.splice(depth);
      members.forEach((member) => order.set(member, Infinity));
      cycles.push(members);
    }
    return lowest;
  };
  graph.forEach((_module, file) => order.has(file) || visit(file));
  return cycles.filter((members) => members.length > 1);
}
