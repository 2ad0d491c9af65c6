import { isDeepStrictEqual } from 'node:util';
import { importedBy, type Snapshot } from './snapshot';

/**
 * An updated snapshot without the files that nothing leads to any more. Gives `undefined` where
 * the files that came or went, or their order, can matter to the others.
 */
export function withMembers(
  before: Snapshot,
  after: Snapshot,
  deleted: ReadonlySet<string>,
): Snapshot | undefined {
  const was = loadOrderOf(before, before.rootNames);
  // Libraries and `/// <reference>` bring files in without an import. Whoever has one is ambient.
  const unexplained = Object.keys(before.files).filter((file) => !was.has(file));
  const is = loadOrderOf(after, [...after.rootNames, ...unexplained]);
  const order = loadOrderOf(after, after.rootNames);
  const members = Object.entries(after.files).filter(([file]) => is.has(file));
  const all = Object.entries(after.files);
  const ambientIn = ({ files }: Snapshot, names: ReadonlySet<string>): string[] =>
    [...names].filter((file) => files[file]?.isAmbient);
  const hasCome = members.some(([file]) => !(file in before.files));
  const hasGone = members.length < all.length;
  // A reference may name a file that is imported too, and keep it when the import goes.
  const mayBeKept = hasGone && all.some(([, { outline }]) => outline?.refersToPaths);
  const isSound =
    !mayBeKept &&
    isDeepStrictEqual(ambientIn(before, was), ambientIn(after, order)) &&
    all.every(([file, { isAmbient }]) => !isAmbient || (file in before.files && is.has(file))) &&
    after.rootNames.every((file) => file in after.files) &&
    members.every(
      ([file, { owners }]) => !deleted.has(file) && owners.every((owner) => is.has(owner)),
    ) &&
    // Names that differ only in case are a fault of the whole program.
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

/** The files that some roots lead to by imports, each after those that it imports. */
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
