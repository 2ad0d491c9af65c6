import { REPORTED_ONCE } from '../ngtsc/reported-once';
import { loadOrderOf } from './membership';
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
export function rivalsIn(before: Snapshot, after: Snapshot): string[] {
  const holders = Object.keys({ ...before.files, ...after.files }).filter(
    (name) => firstsIn(before, name) || firstsIn(after, name),
  );
  if (holders.every((name) => firstsIn(before, name) === firstsIn(after, name))) {
    return [];
  }
  const order = [...loadOrderOf(after, after.rootNames)];
  return holders.sort((a, b) => order.indexOf(a) - order.indexOf(b));
}

/** Returns a file's once-only errors as one comparable string, which is empty if it has none. */
function firstsIn({ files }: Snapshot, name: string): string {
  const { findings = [], hidden = [] } = files[name] ?? {};
  return [...findings, ...hidden]
    .filter(({ code }) => REPORTED_ONCE.includes(code))
    .map(({ file, message, identity }) => JSON.stringify([file, message, identity]))
    .sort()
    .join();
}
