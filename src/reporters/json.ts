import { pickLocation } from '../model/finding';
import type { Verdict } from '../model/verdict';
import { groupByCause } from './causes';
import { formatHelp } from './help';

/** Formats the JSON report. `incomplete` and `hidden` are left out if they are empty. */
export function formatJson(
  { findings, incomplete, hidden, shard, plan }: Verdict,
  showsCauses = false,
): string {
  const report = {
    version: 1,
    ...(incomplete.length > 0 && { incomplete }),
    ...(hidden.length > 0 && { hidden }),
    ...(showsCauses && {
      causes: groupByCause(findings).map(({ findings: { length }, ...cause }) => ({
        ...cause,
        count: length,
      })),
    }),
    plan,
    findings: findings.map((finding) => ({
      code: finding.code,
      severity: finding.severity,
      ...pickLocation(finding),
      message: finding.message,
      help: formatHelp(finding),
      baselined: finding.baselined,
      ...(finding.bug !== undefined && { likelyBug: true }),
    })),
    shard,
  };
  return JSON.stringify(report, null, 2);
}
