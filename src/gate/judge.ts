import type { Baseline } from '../baseline/baseline-file';
import { compareWithBaseline } from '../baseline/compare';
import type { CheckResult } from '../model/finding';
import type { Verdict } from '../model/verdict';
import { count } from '../util/words';
import type { GateOptions } from './options';

/** Decides whether a result passes. */
export function judge(
  result: CheckResult,
  options: GateOptions,
  baseline: Baseline | undefined,
): Verdict {
  const comparison =
    baseline && compareWithBaseline(result.findings, baseline, options.workspaceRoot);
  const findings =
    comparison?.findings ?? result.findings.map((finding) => ({ ...finding, baselined: false }));
  const fresh = findings.filter(({ baselined }) => !baselined);
  const warnings = fresh.filter(({ severity }) => severity === 'warning').length;
  const failures: string[] = [];
  const notes = [...(result.notes ?? [])];
  if (warnings > options.maxWarnings) {
    failures.push(
      `Found ${count(warnings, 'warning')}, and maxWarnings is ${options.maxWarnings}.`,
    );
  }
  // A run that stopped early cannot tell a fixed finding from one that it never reached.
  const staleCount = result.incomplete.length > 0 ? 0 : (comparison?.stale.length ?? 0);
  if (staleCount > 0) {
    (options.failOnStaleBaseline ? failures : notes).push(
      `The baseline lists ${count(staleCount, 'finding that is', 'findings that are')} fixed. ` +
        `To lock that in: ${options.checkCommand} --prune-baseline`,
    );
  }
  const success = fresh.length === warnings && failures.length + result.incomplete.length === 0;
  return {
    ...result,
    findings,
    success,
    hasBaseline: baseline !== undefined,
    staleCount,
    failures,
    notes,
  };
}
