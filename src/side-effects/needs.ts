import * as path from 'node:path';
import type * as ts from 'typescript';
import { excerpt } from '../model/identity';
import { declaredNames, eagerNodes, importedName } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';
import { groupBy } from '../util/collections';
import { relativePath } from '../util/files/paths';
import { cyclesOf } from './cycles';
import type { Module, ModuleGraph } from './module-graph';
import { specifierOf } from './parse-module';
import { type Link, linksFrom, loadTree, type Roots } from './roots';

/** A module that must be listed in `sideEffects`, and the reason. */
export interface Need {
  /** The absolute path of the module. */
  readonly file: string;
  /** The end of a sentence about the module, such as "runs `init()` when it loads". */
  readonly reason: string;
  /** The code that is responsible, which may be in an importer. */
  readonly node: ts.Node;
}

export interface NeedsQuery {
  readonly roots: Roots;
  /** Whether a bundler would drop the module if none of its exports were used. */
  isDroppable(file: string): boolean;
  /**
   * Whether every statement in a module that is not proven pure must still run as it does now. If
   * not, only the statements that exist solely for their side effect count.
   */
  isGuarded(file: string): boolean;
  /** Whether import cycles and shared chunks must keep their current load order. */
  readonly keepsOrder: boolean;
}

/**
 * Finds the droppable modules that must stay in the bundle. A bundler drops an unused module
 * together with its imports, so a side effect survives only if the modules that lead to it stay
 * too.
 */
export function findNeeds(ts: Ts, graph: ModuleGraph, query: NeedsQuery): Need[] {
  const { roots } = query;
  const importers = groupBy(
    [...roots.reached].flatMap((file) => linksFrom(graph, file)),
    ({ target }) => target,
  );
  const at = ({ from, specifier }: Link): ts.Node => {
    const source = graph.get(from)?.source as ts.SourceFile;
    return (
      source.statements
        .map((node) => specifierOf(ts, node))
        .find((node) => node?.text === specifier) ?? source
    );
  };
  const leadsTo = (link: Link): Need => ({
    file: link.from,
    node: at(link),
    reason: `${link.kind === 're-export' ? 're-exports' : 'imports'} ${path.isAbsolute(link.target) ? relativePath(path.dirname(link.from), link.target) : link.target}, which leads to an effect`,
  });

  const own = [...roots.reached].flatMap((file): Need[] => {
    const { source, effects } = graph.get(file) as Module;
    const links = importers.get(file) ?? [];
    const isWhole = query.isGuarded(file) || links.some(({ kind }) => kind === 'bare');
    if (!source) {
      return links.slice(0, isWhole ? 1 : 0).map((link) => ({
        file,
        node: at(link),
        reason: `is imported for its effect by ${path.basename(link.from)}`,
      }));
    }
    return effects
      .filter((node) => isWhole || isOnlyForEffect(ts, node))
      .map((statement) => {
        const node = telltaleOf(ts, statement);
        const code = `\`${excerpt(node.getText(), 6)}\``;
        return {
          file,
          node,
          reason: `runs ${ts.isIdentifier(node) ? `the code of ${code}` : code} when it loads`,
        };
      });
  });
  // If one module of a cycle is dropped, the cycle may be entered at a different module, which may
  // then read a class before it is defined.
  const cyclic = (query.keepsOrder ? cyclesOf(graph) : []).flatMap((members) => {
    const cycle = new Set(members);
    const eager = members
      .flatMap((file) => importers.get(file) ?? [])
      .find(({ kind, from }) => kind === 'eager' && cycle.has(from));
    return eager
      ? members.map((file) => ({
          file,
          node: at(eager),
          reason: 'is in an import cycle whose order of loading matters',
        }))
      : [];
  });

  const needs = [...own, ...cyclic];
  const kept = new Set(needs.map(({ file }) => file));
  const guarded = [...kept].filter((file) => query.isGuarded(file));
  for (const file of kept) {
    for (const link of importers.get(file) ?? []) {
      if (link.kind === 're-export' || link.kind === 'bare') {
        needs.push(leadsTo(link));
        kept.add(link.from);
      }
    }
  }
  const keep = (link: Link): void => {
    if (kept.size < kept.add(link.from).size) {
      needs.push(leadsTo(link));
    }
  };
  // The first chain of imports that reaches a side effect decides when it runs, and in which chunk.
  const [loaded, shared] = [new Set<string>(), new Set<string>()];
  for (const root of guarded.length > 0 ? [...roots.entries, ...roots.lazy] : []) {
    const tree = loadTree(graph, root);
    guarded.forEach((file) => tree.has(file) && (loaded.has(file) ? shared : loaded).add(file));
    for (const file of guarded) {
      for (let link = tree.get(file); link && link.from !== root; link = tree.get(link.from)) {
        tree.delete(link.target);
        keep(link);
      }
    }
  }
  // esbuild orders a shared chunk by which module is nearest to a root, along any import path.
  for (const file of query.keepsOrder && shared.size > 1 ? shared : []) {
    for (const link of importers.get(file) ?? []) {
      keep(link);
      shared.add(link.from);
    }
  }
  return needs.filter(({ file }) => path.isAbsolute(file) && query.isDroppable(file));
}

/** Whether a statement declares nothing, and so exists only for its side effect. */
export function isOnlyForEffect(ts: Ts, node: ts.Statement): boolean {
  return (
    declaredNames(ts, node).length === 0 &&
    !ts.isExportAssignment(node) &&
    !ts.isClassDeclaration(node)
  );
}

/**
 * Finds the part of a statement that most likely causes its side effect. It is used only to place
 * and word the finding.
 */
function telltaleOf(ts: Ts, statement: ts.Statement): ts.Node {
  const nodes = eagerNodes(ts, statement).filter((node) => {
    const call = ts.isDecorator(node) ? node.expression : node;
    const isAngular =
      ts.isDecorator(call.parent) &&
      ts.isCallExpression(call) &&
      importedName(ts, call.expression, '@angular/core');
    return !isAngular;
  });
  const acts = (node: ts.Node): boolean =>
    ts.isCallOrNewExpression(node) ||
    ts.isDecorator(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isThrowStatement(node) ||
    ts.isExpressionStatement(node.parent);
  return nodes.find(acts) ?? (statement as ts.DeclarationStatement).name ?? statement;
}
