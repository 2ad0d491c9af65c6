import { placeOf } from '../model/finding';
import type { Verdict } from '../model/verdict';

/** The JSON report. `incomplete` is there only when the compiler stopped early. */
export function formatJson({ findings, incomplete }: Verdict): string {
  const report = {
    version: 1,
    ...(incomplete.length > 0 && { incomplete }),
    findings: findings.map((finding) => ({
      code: finding.code,
      severity: finding.severity,
      ...placeOf(finding),
      message: finding.message,
      baselined: finding.baselined,
    })),
  };
  return JSON.stringify(report, null, 2);
}
