import { isDeepStrictEqual } from 'node:util';
import { listImportedFiles, type Snapshot } from './snapshot';

/**
 * Removes the files that are no longer reachable from an updated snapshot. Returns undefined if the
 * added or removed files, or the new load order, can affect the findings of other files.
 */
export function removeUnreachableFiles(
  before: Snapshot,
  after: Snapshot,
  deleted: ReadonlySet<string>,
): Snapshot | undefined {
  const oldOrder = listInLoadOrder(before, before.rootNames);
  // `lib`, `types` and `/// <reference>` add files without an import. A file that has such a
  // reference is ambient.
  const loadedWithoutImport = Object.keys(before.files).filter((file) => !oldOrder.has(file));
  const reachable = listInLoadOrder(after, [...after.rootNames, ...loadedWithoutImport]);
  const newOrder = listInLoadOrder(after, after.rootNames);
  const reachableRecords = Object.entries(after.files).filter(([file]) => reachable.has(file));
  const all = Object.entries(after.files);
  const listAmbientFiles = ({ files }: Snapshot, names: ReadonlySet<string>): string[] =>
    [...names].filter((file) => files[file]?.isAmbient);
  const hasAddedFiles = reachableRecords.some(([file]) => !(file in before.files));
  const hasRemovedFiles = reachableRecords.length < all.length;
  // A `/// <reference>` may name a file that is also imported, and keep it once the import is gone.
  const mayBeKeptByReference =
    hasRemovedFiles && all.some(([, { outline }]) => outline?.refersToPaths);
  const isSafe =
    !mayBeKeptByReference &&
    isDeepStrictEqual(listAmbientFiles(before, oldOrder), listAmbientFiles(after, newOrder)) &&
    all.every(
      ([file, { isAmbient }]) => !isAmbient || (file in before.files && reachable.has(file)),
    ) &&
    after.rootNames.every((file) => file in after.files) &&
    reachableRecords.every(
      ([file, { ngModuleFiles }]) =>
        !deleted.has(file) && ngModuleFiles.every((ngModuleFile) => reachable.has(ngModuleFile)),
    ) &&
    // File names that differ only in case are an error that only a whole run reports.
    new Set(reachableRecords.map(([file]) => file.toLowerCase())).size ===
      reachableRecords.length &&
    !(
      before.hasDroppableModules &&
      (hasAddedFiles ||
        hasRemovedFiles ||
        reachableRecords.some(
          ([file, { module, imports }]) =>
            JSON.stringify([module, imports]) !==
            JSON.stringify([before.files[file]?.module, before.files[file]?.imports]),
        ))
    );
  return isSafe ? { ...after, files: Object.fromEntries(reachableRecords) } : undefined;
}

/** Lists the files that the roots import, directly or not. Each file comes after its imports. */
export function listInLoadOrder({ files }: Snapshot, roots: readonly string[]): Set<string> {
  const [seen, order] = [new Set<string>(), new Set<string>()];
  const visit = (file: string): void => {
    if (!seen.has(file)) {
      seen.add(file);
      listImportedFiles(files[file]).forEach(visit);
      order.add(file);
    }
  };
  roots.forEach(visit);
  return order;
}
