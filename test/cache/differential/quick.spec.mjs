import { compareRuns } from './compare.mjs';

describe('the watcher and the cache', () => {
  for (const [seed, mark] of [
    [2, ''],
    [6, ''],
    [1, '[slow] '],
    [3, '[slow] '],
    [5, '[slow] '],
  ]) {
    it(`${mark}agree with a cold run after each of 12 random edits, from seed ${seed}`, () => {
      const { partial, difference } = compareRuns(seed, 12);
      expect(difference).toBeUndefined();
      expect(partial).toBeGreaterThan(1);
    });
  }
});
