import type { Verdict } from '../model/verdict';
import type { UserError } from '../util/user-error';
import { formatHelp } from './help';
import { formatCounts } from './summary';
import { toOneLine } from './terminal';

/** Formats one line for each new finding, and a last line with the verdict. */
export function formatCompact(verdict: Verdict): string {
  const lines = verdict.findings
    .filter(({ baselined }) => !baselined)
    .map((finding) => {
      const { file, line, column, severity, code, message } = finding;
      const help = formatHelp(finding);
      return `${file}:${line}:${column}: ${severity} ${code}: ${message.split('\n')[0] ?? ''}${help ? ` Help: ${help}` : ''}`;
    });
  const lastLine = [
    `Strict check ${verdict.success ? 'passed' : 'failed'}: ${formatCounts(verdict)}.`,
    ...verdict.failures,
    ...verdict.incomplete.map((reason) => `The check stopped early: ${reason}`),
  ];
  return [...lines, lastLine.join(' ')].map(toOneLine).join('\n');
}

/** Formats the verdict of a check that could not run. */
export function formatCompactError({ message }: UserError): string {
  return toOneLine(`Strict check failed: ${message}`);
}
