import * as path from 'node:path';
import type * as ts from 'typescript';
import { excerpt } from '../model/identity';
import type { Ts } from '../ngtsc/toolchain';
import { groupBy } from '../util/collections';
import { relativePath } from '../util/files/paths';
import { effectsOf } from './effects';
import { cyclesOf, type Edge, type ModuleGraph } from './module-graph';

/** Why a module must be listed in `sideEffects`. */
export interface Need {
  /** The module to list. */
  readonly file: string;
  /** Completes "it …". */
  readonly reason: string;
  /** The code that makes it so, which may be in an importer. */
  readonly node: ts.Node;
}

export interface NeedsQuery {
  /** Whether a bundler would drop the module if none of its exports were used. */
  isDroppable(file: string): boolean;
  readonly entryPoints: readonly string[];
  /** Whether to keep import cycles in the order in which they load today. */
  readonly keepsCycles: boolean;
}

type Link = Edge & { readonly from: string; readonly target: string };

const TEST_FILE = /\.(spec|test|stories|cy)\.[cm]?tsx?$/;

/**
 * The droppable modules that must stay. A bundler drops an unused module together with its
 * imports, so an effect survives only if the modules that lead to it stay too.
 */
export function findNeeds(ts: Ts, graph: ModuleGraph, query: NeedsQuery): Need[] {
  const links = [...graph].flatMap(([from, { edges }]) =>
    edges.flatMap((edge): Link[] => (edge.target ? [{ ...edge, from, target: edge.target }] : [])),
  );
  const direct = [
    ...ownEffects(ts, graph),
    ...importedEffects(graph, links),
    ...(query.keepsCycles ? cycleMembers(graph, links) : []),
  ];
  const effectful = new Set(direct.map(({ file }) => file));
  const needs = [...direct, ...barrels(links, effectful)];
  const kept = new Set(needs.map(({ file }) => file));
  const isDroppable = (file: string): boolean =>
    query.isDroppable(file) && !query.entryPoints.includes(file);
  needs.push(...paths(links, effectful, query.entryPoints, kept, isDroppable));
  return needs.filter(({ file }) => isDroppable(file));
}

function ownEffects(ts: Ts, graph: ModuleGraph): Need[] {
  return [...graph].flatMap(([file, { source, edges }]) =>
    !source || TEST_FILE.test(file)
      ? []
      : [
          ...effectsOf(ts, source).map((node) => ({
            file,
            node,
            reason: `runs \`${excerpt(node.getText(source), 6)}\` when it loads`,
          })),
          ...edges
            .filter(({ kind }) => kind === 'bare')
            .map(({ specifier }) => ({
              file,
              node: specifier,
              reason: `imports '${specifier.text}' for its effect`,
            })),
        ],
  );
}

/** A bare import declares an effect, and a script or stylesheet is not analysed. */
function importedEffects(graph: ModuleGraph, links: readonly Link[]): Need[] {
  return links
    .filter(
      ({ kind, target }) =>
        kind === 'bare' ||
        (!graph.get(target)?.source && /\.([cm]?jsx?|css|s[ac]ss|less)$/.test(target)),
    )
    .map(({ from, target, specifier, kind }) => ({
      file: target,
      node: specifier,
      reason:
        kind === 'bare'
          ? `is imported for its effect by ${path.basename(from)}`
          : 'is not TypeScript, so it may have an effect',
    }));
}

/** Without one of them, a cycle may be entered elsewhere and read a class before it exists. */
function cycleMembers(graph: ModuleGraph, links: readonly Link[]): Need[] {
  const linksFrom = groupBy(links, ({ from }) => from);
  return cyclesOf(graph).flatMap((members) => {
    const cycle = new Set(members);
    const eager = members
      .flatMap((file) => linksFrom.get(file) ?? [])
      .find(({ kind, target }) => kind === 'eager' && cycle.has(target));
    return eager
      ? members.map((file) => ({
          file,
          node: eager.specifier,
          reason: 'is in an import cycle whose order of loading matters',
        }))
      : [];
  });
}

function leadsTo({ from, target, specifier }: Link, verb: string): Need {
  return {
    file: from,
    node: specifier,
    reason: `${verb} ${relativePath(path.dirname(from), target)}, which leads to an effect`,
  };
}

function barrels(links: readonly Link[], effectful: ReadonlySet<string>): Need[] {
  const importers = groupBy(
    links.filter(({ kind }) => kind !== 'dynamic'),
    ({ target }) => target,
  );
  const needs: Need[] = [];
  const reached = new Set(effectful);
  for (const file of reached) {
    for (const link of importers.get(file) ?? []) {
      if (link.kind === 're-export') {
        needs.push(leadsTo(link, 're-exports'));
        reached.add(link.from);
      }
    }
  }
  return needs;
}

/** For each entry point and lazy chunk, one chain of kept modules to each effect that it reaches. */
function paths(
  links: readonly Link[],
  effectful: ReadonlySet<string>,
  entryPoints: readonly string[],
  kept: Set<string>,
  isDroppable: (file: string) => boolean,
): Need[] {
  const linksFrom = groupBy(
    links.filter(({ kind }) => kind !== 'dynamic'),
    ({ from }) => from,
  );
  const lazyRoots = links.filter(({ kind }) => kind === 'dynamic').map(({ target }) => target);
  const loadedAtStart = new Set<string>();
  const needs: Need[] = [];
  for (const root of effectful.size > 0 ? new Set([...entryPoints, ...lazyRoots]) : []) {
    const cameBy = new Map<string, Link | undefined>([[root, undefined]]);
    // Each round goes through one more droppable module, so a chain lists as few as it can.
    for (let round = [root]; round.length > 0;) {
      const next: string[] = [];
      for (const file of round) {
        for (const link of linksFrom.get(file) ?? []) {
          if (!cameBy.has(link.target) && !loadedAtStart.has(link.target)) {
            cameBy.set(link.target, link);
            (isDroppable(link.target) && !kept.has(link.target) ? next : round).push(link.target);
          }
        }
      }
      round = next;
    }
    for (const file of cameBy.keys()) {
      for (
        let link = effectful.has(file) ? cameBy.get(file) : undefined;
        link && link.from !== root;
        link = cameBy.get(link.from)
      ) {
        if (!kept.has(link.from)) {
          kept.add(link.from);
          needs.push(leadsTo(link, 'imports'));
        }
      }
      if (root === entryPoints[0]) {
        loadedAtStart.add(file);
      }
    }
  }
  return needs;
}
