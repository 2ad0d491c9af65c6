import * as path from 'node:path';
import type * as ts from 'typescript';
import { createExcerpt } from '../model/identity';
import { listDeclaredNames, listEagerNodes, getImportedName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { groupBy } from '../util/collections';
import { getRelativePath } from '../util/files/paths';
import { findImportCycles } from './cycles';
import type { AnalyzedModule, ModuleGraph } from './module-graph';
import { getSpecifierLiteral } from './parse-module';
import { type StaticImport, listStaticImports, buildLoadTree, type BundleRoots } from './roots';

/** A module that must be listed in `sideEffects`, and the reason. */
export interface ModuleToKeep {
  /** The absolute path of the module. */
  readonly file: string;
  /** The end of a sentence about the module, such as "runs `init()` when it loads". */
  readonly reason: string;
  /** The code that is responsible, which may be in an importer. */
  readonly node: ts.Node;
}

export interface ModulesToKeepQuery {
  readonly roots: BundleRoots;
  /** Whether a bundler would drop the module if none of its exports were used. */
  isDroppable(file: string): boolean;
  /**
   * Whether every statement in a module that is not proven pure must still run as it does now. If
   * not, only the statements that exist solely for their side effect count.
   */
  keepsAllEffects(file: string): boolean;
  /** Whether import cycles and shared chunks must keep their current load order. */
  readonly keepsOrder: boolean;
}

/**
 * Finds the droppable modules that must stay in the bundle. A bundler drops an unused module
 * together with its imports, so a side effect survives only if the modules that lead to it stay
 * too.
 */
export function findModulesToKeep(
  ts: Ts,
  graph: ModuleGraph,
  query: ModulesToKeepQuery,
): ModuleToKeep[] {
  const { roots } = query;
  const importers = groupBy(
    [...roots.reached].flatMap((file) => listStaticImports(graph, file)),
    ({ target }) => target,
  );
  const findImportNode = ({ from, specifier }: StaticImport): ts.Node => {
    const source = graph.get(from)?.source as ts.SourceFile;
    return (
      source.statements
        .map((node) => getSpecifierLiteral(ts, node))
        .find((node) => node?.text === specifier) ?? source
    );
  };
  const createImporterEntry = (link: StaticImport): ModuleToKeep => ({
    file: link.from,
    node: findImportNode(link),
    reason: `${link.kind === 're-export' ? 're-exports' : 'imports'} ${path.isAbsolute(link.target) ? getRelativePath(path.dirname(link.from), link.target) : link.target}, which leads to an effect`,
  });

  const withOwnEffects = [...roots.reached].flatMap((file): ModuleToKeep[] => {
    const { source, effects } = graph.get(file) as AnalyzedModule;
    const links = importers.get(file) ?? [];
    const countsAllEffects =
      query.keepsAllEffects(file) || links.some(({ kind }) => kind === 'bare');
    if (!source) {
      return links.slice(0, countsAllEffects ? 1 : 0).map((link) => ({
        file,
        node: findImportNode(link),
        reason: `is imported for its effect by ${path.basename(link.from)}`,
      }));
    }
    return effects
      .filter((node) => countsAllEffects || isOnlyForEffect(ts, node))
      .map((statement) => {
        const node = findLikelyCause(ts, statement);
        const code = `\`${createExcerpt(node.getText(), 6)}\``;
        return {
          file,
          node,
          reason: `runs ${ts.isIdentifier(node) ? `the code of ${code}` : code} when it loads`,
        };
      });
  });
  // If one module of a cycle is dropped, the cycle may be entered at a different module, which may
  // then read a class before it is defined.
  const inCycles = (query.keepsOrder ? findImportCycles(graph) : []).flatMap((members) => {
    const cycle = new Set(members);
    const eager = members
      .flatMap((file) => importers.get(file) ?? [])
      .find(({ kind, from }) => kind === 'eager' && cycle.has(from));
    return eager
      ? members.map((file) => ({
          file,
          node: findImportNode(eager),
          reason: 'is in an import cycle whose order of loading matters',
        }))
      : [];
  });

  const modulesToKeep = [...withOwnEffects, ...inCycles];
  const kept = new Set(modulesToKeep.map(({ file }) => file));
  const keptWithAllEffects = [...kept].filter((file) => query.keepsAllEffects(file));
  for (const file of kept) {
    for (const link of importers.get(file) ?? []) {
      if (link.kind === 're-export' || link.kind === 'bare') {
        modulesToKeep.push(createImporterEntry(link));
        kept.add(link.from);
      }
    }
  }
  const keepImporter = (link: StaticImport): void => {
    if (kept.size < kept.add(link.from).size) {
      modulesToKeep.push(createImporterEntry(link));
    }
  };
  // The first chain of imports that reaches a side effect decides when it runs, and in which chunk.
  const [loaded, shared] = [new Set<string>(), new Set<string>()];
  for (const root of keptWithAllEffects.length > 0 ? [...roots.entries, ...roots.lazy] : []) {
    const tree = buildLoadTree(graph, root);
    keptWithAllEffects.forEach(
      (file) => tree.has(file) && (loaded.has(file) ? shared : loaded).add(file),
    );
    for (const file of keptWithAllEffects) {
      for (let link = tree.get(file); link && link.from !== root; link = tree.get(link.from)) {
        tree.delete(link.target);
        keepImporter(link);
      }
    }
  }
  // esbuild orders a shared chunk by which module is nearest to a root, along any import path.
  for (const file of query.keepsOrder && shared.size > 1 ? shared : []) {
    for (const link of importers.get(file) ?? []) {
      keepImporter(link);
      shared.add(link.from);
    }
  }
  return modulesToKeep.filter(({ file }) => path.isAbsolute(file) && query.isDroppable(file));
}

/** Whether a statement declares nothing, and so exists only for its side effect. */
export function isOnlyForEffect(ts: Ts, node: ts.Statement): boolean {
  return (
    listDeclaredNames(ts, node).length === 0 &&
    !ts.isExportAssignment(node) &&
    !ts.isClassDeclaration(node)
  );
}

/**
 * Finds the part of a statement that most likely causes its side effect. It is used only to place
 * and word the finding.
 */
function findLikelyCause(ts: Ts, statement: ts.Statement): ts.Node {
  const nodes = listEagerNodes(ts, statement).filter((node) => {
    const call = ts.isDecorator(node) ? node.expression : node;
    const isAngular =
      ts.isDecorator(call.parent) &&
      ts.isCallExpression(call) &&
      getImportedName(ts, call.expression, '@angular/core');
    return !isAngular;
  });
  const mayRunCode = (node: ts.Node): boolean =>
    ts.isCallOrNewExpression(node) ||
    ts.isDecorator(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isExpressionStatement(node.parent);
  return nodes.find(mayRunCode) ?? (statement as ts.DeclarationStatement).name ?? statement;
}
