import type { CheckResult } from '../findings/finding';
import type { Verdict } from '../findings/verdict';
import { count } from '../words';
import type { GateOptions } from './options';

/** Decides whether a result passes. */
export function judge(result: CheckResult, options: GateOptions): Verdict {
  const findings = result.findings.map((finding) => ({ ...finding, baselined: false }));
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  const failures: string[] = [];
  if (warnings > options.maxWarnings) {
    failures.push(
      `Found ${count(warnings, 'warning')}, and maxWarnings is ${options.maxWarnings}.`,
    );
  }
  const success = findings.length === warnings && failures.length + result.incomplete.length === 0;
  return { ...result, findings, success, failures, notes: [] };
}
