import { familyOf } from '../../model/code-families';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../util/collections';
import type { EditSet } from './edit-set';
import type { Positions } from './positions';

/** How many characters a finding in an inline template may move and still be the same finding. */
const MAX_DRIFT = 16;

/**
 * Maps each finding after some edits to the same finding before them, or to undefined if it is new.
 * Two findings are the same if they have the same file and code family, and the same position once
 * the edits are taken into account.
 */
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

  // Changing `a.b` to `a['b']` moves the start of a finding from the name to the whole access. The
  // end does not move, so match the remaining findings by their ends.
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

  // If a fix puts a backslash escape into an inline template, Angular's offsets after it shift. So
  // allow a small distance on lines that have a backslash.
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
