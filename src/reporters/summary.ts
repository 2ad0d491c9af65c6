import type { Verdict } from '../model/verdict';
import { count } from '../util/words';
import { type Paint, printable } from './terminal';

/** Formats the last lines of a report: notes, reasons for a failure, the verdict and the counts. */
export function formatSummary(verdict: Verdict, seconds: number, paint: Paint): string[] {
  const fresh = verdict.findings.filter(({ baselined }) => !baselined);
  const errors = fresh.filter(({ severity }) => severity === 'error').length;
  const accepted = verdict.findings.length - fresh.length;
  const counts = [
    count(errors, accepted > 0 ? 'new error' : 'error'),
    ...(fresh.length > errors ? [count(fresh.length - errors, 'warning')] : []),
    ...(accepted > 0 ? [`${count(accepted, 'finding')} in the baseline`] : []),
  ];
  const state = verdict.success
    ? paint('green', 'Strict check passed:')
    : paint('red', 'Strict check failed:');
  const reasons = verdict.incomplete.map((reason) => `  ${printable(reason)}`);
  return [
    ...verdict.notes,
    ...verdict.failures,
    ...(reasons.length > 0
      ? ['The check stopped early, so findings may be missing:', ...reasons]
      : []),
    `${state} ${counts.join(', ')}. [${count(verdict.fileCount, 'file')}, ${seconds.toFixed(1)} seconds]`,
  ];
}
