import type { Baseline } from '../baseline/baseline-file';
import { compareWithBaseline } from '../baseline/compare';
import { relaxedSince } from '../baseline/hidden';
import { CORRECTED } from '../checks/registry';
import type { CheckResult } from '../model/result';
import type { Verdict } from '../model/verdict';
import { printable } from '../reporters/terminal';
import { groupBy } from '../util/collections';
import { count } from '../util/words';
import type { GateOptions } from './options';

const MAX_NAMED = 5;

/** Compares a result with the baseline, if there is one, and decides whether the check passes. */
export function judge(
  { coverage, ...result }: CheckResult,
  options: GateOptions,
  baseline: Baseline | undefined,
): Verdict {
  const comparison =
    baseline &&
    compareWithBaseline({ ...result, ...(coverage && { coverage }) }, baseline, options.request);
  const findings =
    comparison?.findings ?? result.findings.map((finding) => ({ ...finding, baselined: false }));
  const fresh = findings.filter(({ baselined }) => !baselined);
  const warnings = fresh.filter(({ severity }) => severity === 'warning');
  const failures: string[] = [];
  const notes = [...(result.notes ?? [])];

  const counted = warnings.filter(({ code }) => !coverage?.uncounted.includes(code)).length;
  if (counted > options.maxWarnings) {
    failures.push(`Found ${count(counted, 'warning')}, and maxWarnings is ${options.maxWarnings}.`);
  }
  const unseen = coverage?.setUpBy.filter((file) => options.isCacheInput?.(file) === false) ?? [];
  if (unseen.length > 0) {
    failures.push(
      `Nx would replay this verdict after an edit to ${printable(unseen.join(', '))}. Add that to the target's "inputs", or run: nx generate ng-strict:init`,
    );
  }
  // A run that stopped early cannot tell a fixed finding from a finding that it never reached.
  const { stale: unused = [], hidden: causes = [] } =
    (result.incomplete.length === 0 && comparison) || {};
  const ownFiles = coverage?.shard && new Set(coverage.shard.files);
  const isOwn = ({ file }: { file: string }): boolean => ownFiles?.has(file) ?? true;
  // The code behind a baseline entry may have moved to another shard's file. So a shard only notes
  // stale entries, and only the merge can fail because of them.
  const stale = unused.filter(isOwn);
  if (stale.length > 0) {
    // A baseline without an `enforced` list comes from the first release, in which the `CORRECTED`
    // checks had false positives. Stale entries of those checks alone do not fail the run.
    const isOursAlone = !baseline?.enforced && stale.every(({ code }) => CORRECTED.includes(code));
    (options.failOnStaleBaseline && !isOursAlone && !ownFiles ? failures : notes).push(
      `The baseline lists ${count(stale.length, 'finding that is', 'findings that are')} fixed. ` +
        `To lock that in: ${options.checkCommand} --prune-baseline`,
    );
  }
  const hidden = [...causes]
    .map(([{ file, code }, cause]) => ({ file, code, cause }))
    .filter(isOwn);
  const relaxed = baseline && coverage ? relaxedSince(baseline, coverage.strictness) : [];
  notes.push(...describeRelaxed(relaxed, hidden, options.checkCommand));

  return {
    ...result,
    findings,
    success: fresh.length === warnings.length && failures.length + result.incomplete.length === 0,
    hasBaseline: baseline !== undefined,
    staleCount: stale.length,
    hidden,
    failures,
    notes,
  };
}

/**
 * Returns notes about the flags and checks that are no longer enforced, and about the baseline
 * entries that are hidden by a suppression or a setting instead of being fixed.
 */
function describeRelaxed(
  relaxed: readonly string[],
  hidden: Verdict['hidden'],
  command: string,
): string[] {
  const some = (names: readonly string[]): string =>
    names.slice(0, MAX_NAMED).join(', ') +
    (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');
  const lines = [
    ...(relaxed.length > 0
      ? [`Enforced when the baseline was recorded, and not now: ${some(relaxed)}.`]
      : []),
    ...[...groupBy(hidden, ({ cause }) => cause)].map(
      ([cause, entries]) =>
        `${count(entries.length, 'finding of the baseline is', 'findings of the baseline are')} hidden by ${cause}, and may still be there: ${printable(some([...new Set(entries.map(({ file }) => file))]))}.`,
    ),
  ];
  return lines.length > 0 ? [...lines, `If that is meant: ${command} --update-baseline`] : [];
}
