/** A message and its notes can name any member of a union, whichever the compiler has met first. */
const linesOf = ({ findings, coverage, incomplete }) =>
  [findings, coverage?.hidden, coverage?.unreported, coverage?.blindSpots, incomplete]
    .flatMap((list) => list ?? [])
    .map((item) =>
      JSON.stringify(item, (key, value) =>
        key === 'message' || key === 'related' ? undefined : value,
      ),
    );

/** What one result has and another lacks, and the reverse. `undefined` where they agree. */
export function differenceOf(result, expected) {
  const [is, should] = [new Set(linesOf(result)), new Set(linesOf(expected))];
  const [extra, missing] = [[...is.difference(should)], [...should.difference(is)]];
  return extra.length + missing.length > 0 ? { extra, missing } : undefined;
}
