import { judgeHistories } from './judge.mjs';

describe('over random fixes, deletions, moves and fresh errors, the baseline', () => {
  it('accepts no new error, and stays green through each single refactoring', () => {
    const { falseGreens, falseReds, surelyNewCount } = judgeHistories(1, 60);
    expect([...falseGreens, ...falseReds].map(({ seed }) => seed)).toEqual([]);
    expect(surelyNewCount).toBeGreaterThan(60);
  });
});
