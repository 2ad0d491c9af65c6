import { isDeepStrictEqual } from 'node:util';
import type { Host } from '../ngtsc/host';
import { indexBy } from '../util/collections';
import { isInNodeModules, isInside } from '../util/files/paths';
import { type FileStates, probedPathOf } from '../util/files/tracked-files';
import type { FileRecord, Outline, Snapshot } from './snapshot';

/** What has happened to the files of a snapshot. */
export interface Changes {
  /** Those whose text, template or imports are not as they were. */
  readonly edited: ReadonlySet<string>;
  readonly deleted: ReadonlySet<string>;
  /** Those among them that have changed for their users. */
  readonly reshaped: ReadonlySet<string>;
  /** Those among them whose NgModules have changed for their own components. */
  readonly rescoped: ReadonlySet<string>;
}

/** The files as they are now. */
export interface Present {
  readonly states: FileStates;
  /** The folders in which a file counts without being imported. */
  readonly typeRoots: readonly string[];
  readonly resolve: Host['resolve'];
  /** A global file has no outline. */
  readonly outlineOf: (file: string) => Outline | undefined;
}

const MODULE = /(?<!\/package)\.json$|\.[cm]?[jt]sx?$/;

/**
 * Gives `undefined` for a change whose reach is unknown.
 *
 * @param keys The keys whose state has changed since the snapshot.
 */
export function changesOf(
  snapshot: Snapshot,
  keys: readonly string[],
  present: Present,
): Changes | undefined {
  const records = new Map(Object.entries(snapshot.files));
  const users = indexBy(records, ([, { resources }]) => resources);
  const [edited, deleted, reshaped, rescoped] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
  ];
  let mayResolveAnew = false;
  for (const key of keys) {
    const probed = probedPathOf(key);
    const own = users.get(probed ?? key);
    own?.forEach(([file]) => edited.add(file));
    if (records.has(key)) {
      (present.states[key] ? edited : deleted).add(key);
    } else if (!own) {
      const isFolder = [snapshot, present].some(({ states }) => states[key] === 'folder');
      const isModule =
        probed !== undefined && (isFolder || MODULE.test(probed)) && !isInNodeModules(probed);
      if (
        !isModule ||
        present.typeRoots.some((root) => isInside(root, probed) || isInside(probed, root))
      ) {
        return undefined;
      }
      mayResolveAnew = true;
    }
  }
  if (mayResolveAnew && [...records.values()].some(({ outline }) => outline?.refersToPaths)) {
    return undefined;
  }
  for (const [file, record] of mayResolveAnew ? records : []) {
    if (!deleted.has(file) && !resolvesAsBefore(file, record, present)) {
      edited.add(file);
      reshaped.add(file);
    }
  }
  for (const file of new Set([...edited, ...deleted])) {
    const { outline: was, isGlobal, isAmbient } = records.get(file) as FileRecord;
    const now = was && !isGlobal && !deleted.has(file) ? present.outlineOf(file) : undefined;
    if (deleted.has(file) ? isAmbient || !was : !now || now.reach !== was?.reach) {
      return undefined;
    }
    edited.add(file);
    if (now?.shape !== was?.shape) {
      reshaped.add(file);
    }
    if (now?.scope !== was?.scope) {
      rescoped.add(file);
    }
  }
  return { edited, deleted, reshaped, rescoped };
}

function resolvesAsBefore(
  file: string,
  { requests, imports }: FileRecord,
  { resolve }: Present,
): boolean {
  return [...indexBy(requests, ([specifier]) => [specifier])].every(([specifier, all]) =>
    isDeepStrictEqual(
      new Set(all.flatMap((request) => resolve(request, file) ?? [])),
      new Set(Object.hasOwn(imports, specifier) ? imports[specifier] : []),
    ),
  );
}
