import { isDeepStrictEqual } from 'node:util';
import type { Host } from '../ngtsc/host';
import { indexBy } from '../util/collections';
import { isInNodeModules, isInside } from '../util/files/paths';
import { type FileStates, getProbedPath } from '../util/files/tracked-files';
import type { FileRecord, Outline, Snapshot } from './snapshot';

/** How the files of a snapshot have changed. */
export interface FileChanges {
  /** The files whose text, template or resolved imports have changed, including deleted files. */
  readonly editedOrDeleted: ReadonlySet<string>;
  readonly deleted: ReadonlySet<string>;
  /** The edited files whose change is visible to the files that import them. */
  readonly exportsChanged: ReadonlySet<string>;
  /**
   * The edited files whose change may be visible to the components that their NgModules declare.
   */
  readonly ngModuleScopeChanged: ReadonlySet<string>;
}

/** Access to the current state of the files. */
export interface CurrentFiles {
  readonly states: FileStates;
  /** The folders whose files are part of the program without being imported. */
  readonly typeRoots: readonly string[];
  readonly resolve: Host['resolve'];
  /** Returns the current outline of a file, or undefined if the file declares globals. */
  readonly readOutline: (file: string) => Outline | undefined;
}

/** Matches a file that an import can resolve to: a script, or JSON other than package.json. */
const IMPORTABLE_FILE = /(?<!\/package)\.json$|\.[cm]?[jt]sx?$/;

/**
 * Classifies the changes since a snapshot. Returns undefined if a change could affect any file.
 *
 * @param keys The keys of `FileStates` whose values have changed since the snapshot. A key is the
 * path of a file that was read, or stands for a question such as whether a path exists.
 */
export function classifyChanges(
  snapshot: Snapshot,
  keys: readonly string[],
  currentFiles: CurrentFiles,
): FileChanges | undefined {
  const records = new Map(Object.entries(snapshot.files));
  const usersByResource = indexBy(records, ([, { resources }]) => resources);
  const [editedOrDeleted, deleted, exportsChanged, ngModuleScopeChanged] = [
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
    new Set<string>(),
  ];
  let mayResolveDifferently = false;
  for (const key of keys) {
    const probed = getProbedPath(key);
    const resourceUsers = usersByResource.get(probed ?? key);
    resourceUsers?.forEach(([file]) => editedOrDeleted.add(file));
    if (records.has(key)) {
      (currentFiles.states[key] ? editedOrDeleted : deleted).add(key);
    } else if (!resourceUsers) {
      const isFolder = [snapshot, currentFiles].some(({ states }) => states[key] === 'folder');
      const isModule =
        probed !== undefined &&
        (isFolder || IMPORTABLE_FILE.test(probed)) &&
        !isInNodeModules(probed);
      if (
        !isModule ||
        currentFiles.typeRoots.some((root) => isInside(root, probed) || isInside(probed, root))
      ) {
        return undefined;
      }
      mayResolveDifferently = true;
    }
  }
  if (
    mayResolveDifferently &&
    [...records.values()].some(({ outline }) => outline?.refersToPaths)
  ) {
    return undefined;
  }
  for (const [file, record] of mayResolveDifferently ? records : []) {
    if (!deleted.has(file) && !resolvesAsBefore(file, record, currentFiles)) {
      editedOrDeleted.add(file);
      exportsChanged.add(file);
    }
  }
  for (const file of new Set([...editedOrDeleted, ...deleted])) {
    const { outline: oldOutline, isGlobal, isAmbient } = records.get(file) as FileRecord;
    const newOutline =
      oldOutline && !isGlobal && !deleted.has(file) ? currentFiles.readOutline(file) : undefined;
    if (
      deleted.has(file)
        ? isAmbient || !oldOutline
        : !newOutline || newOutline.referencesHash !== oldOutline?.referencesHash
    ) {
      return undefined;
    }
    editedOrDeleted.add(file);
    if (newOutline?.exportsHash !== oldOutline?.exportsHash) {
      exportsChanged.add(file);
    }
    if (newOutline?.ngModuleScopeHash !== oldOutline?.ngModuleScopeHash) {
      ngModuleScopeChanged.add(file);
    }
  }
  return { editedOrDeleted, deleted, exportsChanged, ngModuleScopeChanged };
}

/** Whether each import of a file still resolves to the files that the snapshot recorded. */
function resolvesAsBefore(
  file: string,
  { importSpecifiers, imports }: FileRecord,
  { resolve }: CurrentFiles,
): boolean {
  return [...indexBy(importSpecifiers, ([specifier]) => [specifier])].every(([specifier, all]) =>
    isDeepStrictEqual(
      new Set(all.flatMap((request) => resolve(request, file) ?? [])),
      new Set(Object.hasOwn(imports, specifier) ? imports[specifier] : []),
    ),
  );
}
