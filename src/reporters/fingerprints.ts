import { createHash } from 'node:crypto';
import { entryOf, keyOf, scopePath } from '../baseline/entry';
import type { JudgedFinding } from '../model/verdict';
import type { RepositoryPath } from './repository';

/** Computes a unique hash for each finding. Moving or reformatting code does not change it. */
export function fingerprintsOf(
  findings: readonly JudgedFinding[],
  pathOf: RepositoryPath,
): Map<JudgedFinding, string> {
  const seen = new Map<string, number>();
  const fingerprints = new Map<JudgedFinding, string>();
  // Identical findings are told apart by a number. Baselined findings are numbered first, so that a
  // new finding does not take over the fingerprint of an old finding.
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
