import { createHash } from 'node:crypto';
import { entryOf, keyOf, scopePath } from '../baseline/entry';
import type { JudgedFinding } from '../model/verdict';
import type { RepositoryPath } from './repository';

/** A unique digest for each finding, which moved lines and formatting do not change. */
export function fingerprintsOf(
  findings: readonly JudgedFinding[],
  pathOf: RepositoryPath,
): Map<JudgedFinding, string> {
  const seen = new Map<string, number>();
  const fingerprints = new Map<JudgedFinding, string>();
  // Among identical findings the old ones are numbered first, so a new one takes no one's number.
  for (const finding of [...findings].sort((a, b) => Number(b.baselined) - Number(a.baselined))) {
    const entry = entryOf(finding);
    const what = entry ? [keyOf(entry), ...scopePath(entry)] : [finding.code, finding.message];
    const key = [pathOf(finding.file), ...what].join('\t');
    const ordinal = (seen.get(key) ?? 0) + 1;
    seen.set(key, ordinal);
    fingerprints.set(
      finding,
      createHash('sha256').update(`${key}\t${ordinal}`).digest('hex').slice(0, 32),
    );
  }
  return fingerprints;
}
