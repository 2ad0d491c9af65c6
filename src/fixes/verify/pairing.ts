import { getCodeFamily } from '../../model/code-families';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../util/collections';
import type { FixTrial } from './trial';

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
  trial: FixTrial,
): Map<Finding, Finding | undefined> {
  const { originalPositions, positions: editedPositions } = trial;
  const getKindKey = ({ file, code }: Finding): string => `${file}\t${getCodeFamily(code)}`;
  const unpaired = groupBy(
    before,
    (finding) => `${getKindKey(finding)}\t${originalPositions.getStartOffset(finding)}`,
  );
  const takeUnpaired = (finding: Finding, offset: number): Finding | undefined =>
    unpaired.get(`${getKindKey(finding)}\t${offset}`)?.shift();
  const pairs = new Map(
    after.map((finding) => [
      finding,
      takeUnpaired(
        finding,
        trial.toOriginalOffset(finding.file, editedPositions.getStartOffset(finding)),
      ),
    ]),
  );

  // Changing `a.b` to `a['b']` moves the start of a finding from the name to the whole access. The
  // end does not move, so match the remaining findings by their ends.
  const byEnd = groupBy(
    [...unpaired.values()].flat(),
    (finding) => `${getKindKey(finding)}\t${originalPositions.getEndOffset(finding)}`,
  );
  for (const [finding, partner] of pairs) {
    if (!partner) {
      pairs.set(
        finding,
        byEnd
          .get(
            `${getKindKey(finding)}\t${trial.toOriginalOffset(finding.file, editedPositions.getEndOffset(finding))}`,
          )
          ?.shift(),
      );
    }
  }

  // If a fix puts a backslash escape into an inline template, Angular's offsets after it shift. So
  // allow a small distance on lines that have a backslash.
  const accountedFor = new Set([
    ...pairs.values(),
    ...trial.candidates.map(({ finding }) => finding),
  ]);
  const remaining = groupBy(
    before.filter((finding) => !accountedFor.has(finding)),
    getKindKey,
  );
  for (const [finding, partner] of pairs) {
    if (
      !partner &&
      editedPositions.getLinesText(finding.file, finding.line, finding.line).includes('\\')
    ) {
      const offset = trial.toOriginalOffset(finding.file, editedPositions.getStartOffset(finding));
      const others = remaining.get(getKindKey(finding)) ?? [];
      const index = others.findIndex(
        (other) => Math.abs(originalPositions.getStartOffset(other) - offset) <= MAX_DRIFT,
      );
      pairs.set(finding, index < 0 ? undefined : others.splice(index, 1)[0]);
    }
  }
  return pairs;
}
