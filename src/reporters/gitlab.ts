import type { Verdict } from '../model/verdict';
import { fingerprintsOf } from './fingerprints';
import type { RepositoryPath } from './repository';

/**
 * Formats a GitLab Code Quality report. The format cannot mark a finding as accepted, so the report
 * lists only new findings.
 */
export function formatGitlab(verdict: Verdict, tsConfig: string, pathOf: RepositoryPath): string {
  const fingerprints = fingerprintsOf(verdict.findings, pathOf);
  // Report an incomplete check as an issue, because an empty report would look like a pass.
  const stopped = verdict.incomplete.slice(0, 1).map(() => ({
    description: `The check stopped early. ${verdict.incomplete.join(' ')}`,
    check_name: 'incomplete',
    fingerprint: `ng-strict-incomplete:${pathOf(tsConfig)}`,
    severity: 'blocker',
    location: { path: pathOf(tsConfig), lines: { begin: 1, end: 1 } },
  }));
  const issues = verdict.findings
    .filter(({ baselined }) => !baselined)
    .map((finding) => ({
      description: `${finding.code}: ${finding.message}`,
      check_name: finding.code,
      fingerprint: fingerprints.get(finding),
      severity: finding.severity === 'error' ? 'major' : 'minor',
      location: {
        path: pathOf(finding.file),
        lines: { begin: finding.line, end: finding.endLine },
      },
    }));
  return JSON.stringify([...stopped, ...issues], null, 2);
}
