import { ONCE_ONLY_CODES } from '../ngtsc/reported-once';
import { listInLoadOrder } from './reachable-files';
import type { Snapshot } from './snapshot';

/**
 * Finds the files to check together if an update has changed the errors that TypeScript reports
 * only once per program.
 *
 * A partial check repeats such an error if it leaves out the file that has the first occurrence.
 * Checking all these files together removes the repeats.
 *
 * @returns The files that had or have such an error, in the order of the whole program. It is empty
 * if these errors are unchanged.
 */
export function findFilesWithOnceOnlyErrors(before: Snapshot, after: Snapshot): string[] {
  const filesWithErrors = Object.keys({ ...before.files, ...after.files }).filter(
    (name) => serialiseOnceOnlyErrors(before, name) || serialiseOnceOnlyErrors(after, name),
  );
  if (
    filesWithErrors.every(
      (name) => serialiseOnceOnlyErrors(before, name) === serialiseOnceOnlyErrors(after, name),
    )
  ) {
    return [];
  }
  const order = [...listInLoadOrder(after, after.rootNames)];
  return filesWithErrors.sort((a, b) => order.indexOf(a) - order.indexOf(b));
}

/** Returns a file's once-only errors as one comparable string, which is empty if it has none. */
function serialiseOnceOnlyErrors({ files }: Snapshot, name: string): string {
  const { findings = [], hidden = [] } = files[name] ?? {};
  return [...findings, ...hidden]
    .filter(({ code }) => ONCE_ONLY_CODES.includes(code))
    .map(({ file, message, identity }) => JSON.stringify([file, message, identity]))
    .sort()
    .join();
}
