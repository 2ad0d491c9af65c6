import { createHash } from 'node:crypto';
import { toBaselineEntry, getLooseKey, splitScope } from '../baseline/entry';
import type { JudgedFinding } from '../model/verdict';
import type { RepositoryPathMapper } from './repository';

/** Computes a unique hash for each finding. Moving or reformatting code does not change it. */
export function computeFingerprints(
  findings: readonly JudgedFinding[],
  toRepositoryPath: RepositoryPathMapper,
): Map<JudgedFinding, string> {
  const occurrences = new Map<string, number>();
  const fingerprints = new Map<JudgedFinding, string>();
  // Identical findings are told apart by a number. Baselined findings are numbered first, so that a
  // new finding does not take over the fingerprint of an old finding.
  for (const finding of [...findings].sort((a, b) => Number(b.baselined) - Number(a.baselined))) {
    const entry = toBaselineEntry(finding);
    const identityParts = entry
      ? [getLooseKey(entry), ...splitScope(entry)]
      : [finding.code, finding.message];
    const key = [toRepositoryPath(finding.file), ...identityParts].join('\t');
    const ordinal = (occurrences.get(key) ?? 0) + 1;
    occurrences.set(key, ordinal);
    fingerprints.set(
      finding,
      createHash('sha256').update(`${key}\t${ordinal}`).digest('hex').slice(0, 32),
    );
  }
  return fingerprints;
}
