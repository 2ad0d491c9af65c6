import { isDeepStrictEqual } from 'node:util';
import type { Host } from '../ngtsc/host';
import { indexBy } from '../util/collections';
import { isInNodeModules, isInside } from '../util/files/paths';
import { type FileStates, probedPathOf } from '../util/files/tracked-files';
import type { FileRecord, Outline, Snapshot } from './snapshot';

/** How the files of a snapshot have changed. */
export interface Changes {
  /** The files whose text, template or resolved imports have changed, including deleted files. */
  readonly edited: ReadonlySet<string>;
  readonly deleted: ReadonlySet<string>;
  /** The edited files whose change is visible to the files that import them. */
  readonly reshaped: ReadonlySet<string>;
  /**
   * The edited files whose change may be visible to the components that their NgModules declare.
   */
  readonly rescoped: ReadonlySet<string>;
}

/** Access to the current state of the files. */
export interface Present {
  readonly states: FileStates;
  /** The folders whose files are part of the program without being imported. */
  readonly typeRoots: readonly string[];
  readonly resolve: Host['resolve'];
  /** Returns the current outline of a file, or undefined if the file declares globals. */
  readonly outlineOf: (file: string) => Outline | undefined;
}

/** Matches a file that an import can resolve to: a script, or JSON other than package.json. */
const MODULE = /(?<!\/package)\.json$|\.[cm]?[jt]sx?$/;

/**
 * Classifies the changes since a snapshot. Returns undefined if a change could affect any file.
 *
 * @param keys The keys of `FileStates` whose values have changed since the snapshot.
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

/** Whether each import of a file still resolves to the files that the snapshot recorded. */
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
