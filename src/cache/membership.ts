import { isDeepStrictEqual } from 'node:util';
import { importedBy, type Snapshot } from './snapshot';

/**
 * Removes the files that are no longer reachable from an updated snapshot. Returns undefined if the
 * added or removed files, or the new load order, can affect the findings of other files.
 */
export function withMembers(
  before: Snapshot,
  after: Snapshot,
  deleted: ReadonlySet<string>,
): Snapshot | undefined {
  const was = loadOrderOf(before, before.rootNames);
  // `lib`, `types` and `/// <reference>` add files without an import. A file that has such a
  // reference is ambient.
  const unexplained = Object.keys(before.files).filter((file) => !was.has(file));
  const is = loadOrderOf(after, [...after.rootNames, ...unexplained]);
  const order = loadOrderOf(after, after.rootNames);
  const members = Object.entries(after.files).filter(([file]) => is.has(file));
  const all = Object.entries(after.files);
  const ambientIn = ({ files }: Snapshot, names: ReadonlySet<string>): string[] =>
    [...names].filter((file) => files[file]?.isAmbient);
  const hasCome = members.some(([file]) => !(file in before.files));
  const hasGone = members.length < all.length;
  // A `/// <reference>` may name a file that is also imported, and keep it once the import is gone.
  const mayBeKept = hasGone && all.some(([, { outline }]) => outline?.refersToPaths);
  const isSound =
    !mayBeKept &&
    isDeepStrictEqual(ambientIn(before, was), ambientIn(after, order)) &&
    all.every(([file, { isAmbient }]) => !isAmbient || (file in before.files && is.has(file))) &&
    after.rootNames.every((file) => file in after.files) &&
    members.every(
      ([file, { owners }]) => !deleted.has(file) && owners.every((owner) => is.has(owner)),
    ) &&
    // File names that differ only in case are an error that only a whole run reports.
    new Set(members.map(([file]) => file.toLowerCase())).size === members.length &&
    !(
      before.hasDroppable &&
      (hasCome ||
        hasGone ||
        members.some(
          ([file, { module, imports }]) =>
            JSON.stringify([module, imports]) !==
            JSON.stringify([before.files[file]?.module, before.files[file]?.imports]),
        ))
    );
  return isSound ? { ...after, files: Object.fromEntries(members) } : undefined;
}

/** Lists the files that the roots import, directly or not. Each file comes after its imports. */
export function loadOrderOf({ files }: Snapshot, roots: readonly string[]): Set<string> {
  const [seen, order] = [new Set<string>(), new Set<string>()];
  const visit = (file: string): void => {
    if (!seen.has(file)) {
      seen.add(file);
      importedBy(files[file]).forEach(visit);
      order.add(file);
    }
  };
  roots.forEach(visit);
  return order;
}
