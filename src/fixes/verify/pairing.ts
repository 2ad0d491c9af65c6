import { familyOf } from '../../model/code-families';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../util/collections';
import type { EditSet } from './edit-set';
import type { Positions } from './positions';

const MAX_DRIFT = 16;

/** For each finding after some edits, the one that it was before them. A new one has none. */
export function pairFindings(
  before: readonly Finding[],
  after: readonly Finding[],
  edits: EditSet,
  old: Positions,
  now: Positions,
): Map<Finding, Finding | undefined> {
  const kindOf = ({ file, code }: Finding): string => `${file}\t${familyOf(code)}`;
  const unpaired = groupBy(before, (finding) => `${kindOf(finding)}\t${old.startOf(finding)}`);
  const take = (finding: Finding, offset: number): Finding | undefined =>
    unpaired.get(`${kindOf(finding)}\t${offset}`)?.shift();
  const pairs = new Map(
    after.map((finding) => [
      finding,
      take(finding, edits.offsetBefore(finding.file, now.startOf(finding))),
    ]),
  );

  // `a.b` to `a['b']` moves a finding from the name to the whole access. The end stays put.
  const byEnd = groupBy(
    [...unpaired.values()].flat(),
    (finding) => `${kindOf(finding)}\t${old.endOf(finding)}`,
  );
  for (const [finding, partner] of pairs) {
    if (!partner) {
      pairs.set(
        finding,
        byEnd
          .get(`${kindOf(finding)}\t${edits.offsetBefore(finding.file, now.endOf(finding))}`)
          ?.shift(),
      );
    }
  }

  // An escape that a fix puts into an inline template moves Angular's offsets after it.
  const settled = new Set([...pairs.values(), ...edits.candidates.map(({ finding }) => finding)]);
  const left = groupBy(
    before.filter((finding) => !settled.has(finding)),
    kindOf,
  );
  for (const [finding, partner] of pairs) {
    if (!partner && now.lines(finding.file, finding.line, finding.line).includes('\\')) {
      const offset = edits.offsetBefore(finding.file, now.startOf(finding));
      const others = left.get(kindOf(finding)) ?? [];
      const index = others.findIndex((other) => Math.abs(old.startOf(other) - offset) <= MAX_DRIFT);
      pairs.set(finding, index < 0 ? undefined : others.splice(index, 1)[0]);
    }
  }
  return pairs;
}
