import { placeOf } from '../model/finding';
import type { Verdict } from '../model/verdict';

/** The JSON report. `incomplete` and `hidden` are there only where they list something. */
export function formatJson({ findings, incomplete, hidden }: Verdict): string {
  const report = {
    version: 1,
    ...(incomplete.length > 0 && { incomplete }),
    ...(hidden.length > 0 && { hidden }),
    findings: findings.map((finding) => ({
      code: finding.code,
      severity: finding.severity,
      ...placeOf(finding),
      message: finding.message,
      baselined: finding.baselined,
      ...(finding.bug !== undefined && { likelyBug: true }),
    })),
  };
  return JSON.stringify(report, null, 2);
}
