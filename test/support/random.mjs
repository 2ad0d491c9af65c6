import { createHash } from 'node:crypto';

/** Gives a function that picks an item of a list. The same seed makes the same picks. */
export function pickerFor(seed) {
  let count = 0;
  return (list) =>
    list[createHash('sha1').update(`${seed}:${count++}`).digest().readUInt32BE() % list.length];
}
