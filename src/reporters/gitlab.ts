import type { Verdict } from '../model/verdict';
import { computeFingerprints } from './fingerprints';
import type { RepositoryPathMapper } from './repository';

/**
 * Formats a GitLab Code Quality report. The format cannot mark a finding as accepted, so the report
 * lists only new findings.
 */
export function formatGitlab(
  verdict: Verdict,
  tsConfig: string,
  toRepositoryPath: RepositoryPathMapper,
): string {
  const fingerprints = computeFingerprints(verdict.findings, toRepositoryPath);
  // Report an incomplete check as an issue, because an empty report would look like a pass.
  const incompleteIssues = verdict.incomplete.slice(0, 1).map(() => ({
    description: `The check stopped early. ${verdict.incomplete.join(' ')}`,
    check_name: 'incomplete',
    fingerprint: `ng-strict-incomplete:${toRepositoryPath(tsConfig)}`,
    severity: 'blocker',
    location: { path: toRepositoryPath(tsConfig), lines: { begin: 1, end: 1 } },
  }));
  const issues = verdict.findings
    .filter(({ baselined }) => !baselined)
    .map((finding) => ({
      description: `${finding.code}: ${finding.message}`,
      check_name: finding.code,
      fingerprint: fingerprints.get(finding),
      severity: finding.severity === 'error' ? 'major' : 'minor',
      location: {
        path: toRepositoryPath(finding.file),
        lines: { begin: finding.line, end: finding.endLine },
      },
    }));
  return JSON.stringify([...incompleteIssues, ...issues], null, 2);
}
