import { flagBehind } from '../config/presets';
import type { Finding, Severity } from '../model/finding';
import { groupBy } from '../util/collections';
import { compareText, count, table } from '../util/words';
import { codeFrame, type SourceLines } from './code-frame';
import { type Paint, printable } from './terminal';

const MAX_FRAMES = 50;
const MAX_CODES = 15;
const MAX_FILES = 5;
const MAX_MESSAGE_LINES = 8;
const MAX_MESSAGE_WIDTH = 500;

/**
 * Formats findings with code frames, errors first. After 50 findings it only counts the rest, and
 * lists the files with the most findings.
 */
export function formatFindings(
  findings: readonly Finding[],
  sourceLines: SourceLines,
  paint: Paint,
): string[] {
  const ofSeverity = (wanted: Severity): Finding[] =>
    findings.filter(({ severity }) => severity === wanted);
  const ordered = [...ofSeverity('error'), ...ofSeverity('warning')];
  const lines = ordered.slice(0, MAX_FRAMES).flatMap((item) => format(item, sourceLines, paint));
  if (ordered.length > MAX_FRAMES) {
    const files = largestFirst(findings, ({ file }) => file);
    lines.push(
      `… and ${count(ordered.length - MAX_FRAMES, 'more', 'more')}. ` +
        'For all of them, add --format json --output-file strict-report.json.',
      '',
      `Most findings, of ${count(files.length, 'file')}:`,
      ...table(files.slice(0, MAX_FILES).map(([file, group]) => [group.length, printable(file)])),
      '',
    );
  }
  return lines;
}

/** Formats a table of how often each code occurs, naming the flag if only one flag can cause it. */
export function formatCodes(findings: readonly Finding[]): string[] {
  const codes = largestFirst(findings, ({ code }) => code);
  const rows = codes
    .slice(0, MAX_CODES)
    .map(([code, group]) => [group.length, code, flagBehind(code)?.name ?? '']);
  const rest = codes.slice(MAX_CODES);
  if (rest.length > 0) {
    const total = rest.reduce((sum, [, group]) => sum + group.length, 0);
    rows.push([total, '…', count(rest.length, 'other code')]);
  }
  return table(rows);
}

function largestFirst(
  findings: readonly Finding[],
  keyOf: (finding: Finding) => string,
): [string, Finding[]][] {
  return [...groupBy(findings, keyOf)].sort(
    ([keyA, a], [keyB, b]) => b.length - a.length || compareText(keyA, keyB),
  );
}

function format(finding: Finding, sourceLines: SourceLines, paint: Paint): string[] {
  const label =
    finding.severity === 'error' ? paint('red', '✘ [ERROR]') : paint('yellow', '▲ [WARNING]');
  const [headline = '', ...details] = messageLines(finding.message);
  return [
    `${label} ${paint('bold', `${finding.code}: ${headline}`)} ${paint('dim', `[ng-strict]${fixMark(finding)}`)}`,
    ...details.map((line) => `  ${line}`.trimEnd()),
    '',
    ...codeFrame(finding, sourceLines, paint),
    '',
    ...finding.related.flatMap((note) => [
      ...messageLines(note.message).map((line) => `  ${line}`),
      '',
      ...codeFrame(note, sourceLines, paint),
      '',
    ]),
  ];
}

function fixMark({ fix }: Finding): string {
  return fix ? ` [try ${fix.isSafe ? '--fix' : '--fix-unsafe'}]` : '';
}

function messageLines(message: string): string[] {
  const lines = message
    .split(/\r?\n/)
    .map((line) =>
      line.length > MAX_MESSAGE_WIDTH ? `${line.slice(0, MAX_MESSAGE_WIDTH)}…` : line,
    )
    .map(printable);
  return lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES), '  …'] : lines;
}

/**
 * Formats the findings that an update added to the baseline, one per line. After 50 findings it
 * counts the rest, and adds a table of all of them by code.
 */
export function formatAdded(findings: readonly Finding[]): string[] {
  if (findings.length === 0) {
    return [];
  }
  const lines = findings
    .slice(0, MAX_FRAMES)
    .map(
      ({ file, line, column, code, message }) =>
        `  ${printable(file)}:${line}:${column} ${code}: ${messageLines(message)[0] ?? ''}`,
    );
  const rest =
    findings.length > MAX_FRAMES
      ? [
          `  … and ${count(findings.length - MAX_FRAMES, 'more', 'more')}. By code:`,
          ...formatCodes(findings),
        ]
      : [];
  return ['Added to the baseline:', ...lines, ...rest, ''];
}
