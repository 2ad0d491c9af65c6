import type { Verdict } from '../model/verdict';
import { fingerprintsOf } from './fingerprints';
import type { RepositoryPath } from './repository';

/** A Code Quality report. It has no way to mark a finding as accepted, so it lists new ones only. */
export function formatGitlab(verdict: Verdict, tsConfig: string, pathOf: RepositoryPath): string {
  const fingerprints = fingerprintsOf(verdict.findings, pathOf);
  // An empty report would read as a clean one.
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
