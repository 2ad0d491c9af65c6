import { REPORTED_ONCE } from '../ngtsc/reported-once';
import { loadOrderOf } from './membership';
import type { Snapshot } from './snapshot';

/**
 * A check of a part repeats an error that TypeScript gives only once, where the part lacks the file
 * that has it. If an update has changed such errors, these are the files that had or have one, in
 * the order of the whole program. A check of them together takes the repeats back.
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

function firstsIn({ files }: Snapshot, name: string): string {
  const { findings = [], hidden = [] } = files[name] ?? {};
  return [...findings, ...hidden]
    .filter(({ code }) => REPORTED_ONCE.includes(code))
    .map(({ file, message, identity }) => JSON.stringify([file, message, identity]))
    .sort()
    .join();
}
