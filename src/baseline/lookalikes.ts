import { groupBy } from '../util/collections';
import { type Entry, getLooseKey } from './entry';

/**
 * Finds, for each new finding of a file, the accepted findings that could be the new one instead.
 */
export function findLookalikes(
  findings: readonly Entry[],
  accepted: ReadonlyMap<Entry, Entry>,
): Map<Entry, Entry[]> {
  const found = new Map<Entry, Entry[]>();
  for (const alike of groupBy(
    findings,
    (finding) => getLooseKey(finding) + finding.scope,
  ).values()) {
    const old = alike.filter((finding) => accepted.has(finding));
    const byHint = groupBy(old, ({ hint }) => hint);
    const guessed = old.filter((finding) => accepted.get(finding)?.hint !== finding.hint);
    const guessedByStatement = groupBy(guessed, ({ hint }) => hint.split('.')[0]);
    const unknown = guessed.filter(
      (finding) => !sharesHintPart(finding.hint, accepted.get(finding)?.hint),
    );
    for (const finding of alike.filter((item) => !accepted.has(item))) {
      const lookalikes =
        byHint.get(finding.hint) ?? guessedByStatement.get(finding.hint.split('.')[0]) ?? unknown;
      if (lookalikes.length > 0) {
        found.set(finding, lookalikes);
      }
    }
  }
  return found;
}

/** Whether two hints agree on the statement, or on the previous statement. */
function sharesHintPart(hint: string, other = ''): boolean {
  const parts = other.split('.');
  return hint.split('.').some((part, index) => part === parts[index]);
}
