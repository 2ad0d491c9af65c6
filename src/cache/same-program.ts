import { isDeepStrictEqual } from 'node:util';
import type { FileRecord, Snapshot } from './snapshot';

/**
 * Whether an update of some files has left the rest as they were: the same files, the global ones
 * in the same order, and the same facts for checks to know of other files.
 */
export function isSameProgram(before: Snapshot, after: Snapshot): boolean {
  const [was, is] = [loadOrderOf(before), loadOrderOf(after)];
  const globalsIn = (files: Set<string>): string[] =>
    [...files].filter((file) => before.files[file]?.isAmbient);
  return (
    was.size === is.size &&
    [...was].every((file) => is.has(file)) &&
    isDeepStrictEqual(globalsIn(was), globalsIn(is)) &&
    Object.entries(after.files).every(([file, record]) => {
      const old = before.files[file];
      // What a file brings in is unknown where it came in by a reference itself.
      const parts = (item?: FileRecord): string =>
        JSON.stringify([item?.facts, item?.module, was.has(file) || item?.imports]);
      return record === old || parts(record) === parts(old);
    })
  );
}

/** The files that the roots lead to by imports, each after those that it imports. */
function loadOrderOf({ rootNames, files }: Snapshot): Set<string> {
  const [seen, order] = [new Set<string>(), new Set<string>()];
  const visit = (file: string): void => {
    if (!seen.has(file)) {
      seen.add(file);
      Object.values(files[file]?.imports ?? {})
        .flat()
        .forEach(visit);
      order.add(file);
    }
  };
  rootNames.forEach(visit);
  return order;
}
