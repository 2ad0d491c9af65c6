import type { Verdict } from '../model/verdict';
import { formatCount } from '../util/words';
import { type Paint, toPrintable } from './terminal';

/** Formats the last lines of a report: notes, reasons for a failure, the verdict and the counts. */
export function formatSummary(verdict: Verdict, seconds: number, paint: Paint): string[] {
  const state = verdict.success
    ? paint('green', 'Strict check passed:')
    : paint('red', 'Strict check failed:');
  const reasons = verdict.incomplete.map((reason) => `  ${toPrintable(reason)}`);
  return [
    ...verdict.notes,
    ...verdict.failures,
    ...(reasons.length > 0
      ? ['The check stopped early, so findings may be missing:', ...reasons]
      : []),
    `${state} ${formatCounts(verdict)}. [${formatCount(verdict.fileCount, 'file')}, ${seconds.toFixed(1)} seconds]`,
  ];
}

/** Formats the numbers of new errors, new warnings and accepted findings. */
export function formatCounts(verdict: Verdict): string {
  const newFindings = verdict.findings.filter(({ baselined }) => !baselined);
  const errors = newFindings.filter(({ severity }) => severity === 'error').length;
  const accepted = verdict.findings.length - newFindings.length;
  const counts = [
    formatCount(errors, accepted > 0 ? 'new error' : 'error'),
    ...(newFindings.length > errors ? [formatCount(newFindings.length - errors, 'warning')] : []),
    ...(accepted > 0 ? [`${formatCount(accepted, 'finding')} in the baseline`] : []),
  ];
  return counts.join(', ');
}
