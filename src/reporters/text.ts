import { BUILT_IN_CHECKS } from '../checks/registry';
import { findFlagByCode } from '../config/presets';
import type { Finding, Severity } from '../model/finding';
import { groupBy } from '../util/collections';
import { compareText, formatCount, formatTable } from '../util/words';
import { formatCodeFrame, type SourceLineReader } from './code-frame';
import { findErrorKind } from './error-kinds';
import { formatHelp } from './help';
import { type Paint, toPrintable } from './terminal';

export const EXPLAIN_HINT = 'To learn what a code means: npx ng-strict explain <code>';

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
  readLine: SourceLineReader,
  paint: Paint,
): string[] {
  const filterBySeverity = (wanted: Severity): Finding[] =>
    findings.filter(({ severity }) => severity === wanted);
  const ordered = [...filterBySeverity('error'), ...filterBySeverity('warning')];
  const lines = ordered
    .slice(0, MAX_FRAMES)
    .flatMap((item) => formatFinding(item, readLine, paint));
  if (ordered.length > MAX_FRAMES) {
    const files = groupLargestFirst(findings, ({ file }) => file);
    lines.push(
      `… and ${formatCount(ordered.length - MAX_FRAMES, 'more', 'more')}. ` +
        'For all of them, add --format json --output-file strict-report.json.',
      '',
      `They are in ${formatCount(files.length, 'file')}. These have the most:`,
      ...formatTable(
        files.slice(0, MAX_FILES).map(([file, group]) => [group.length, toPrintable(file)]),
      ),
      '',
    );
  }
  return lines;
}

/** Formats a table of how often each code occurs, with what it means and the flag that it needs. */
export function formatCodes(findings: readonly Finding[]): string[] {
  const codes = groupLargestFirst(findings, ({ code }) => code);
  const rows = codes
    .slice(0, MAX_CODES)
    .map(([code, group]) => [group.length, code, describeCode(code)]);
  const otherCodes = codes.slice(MAX_CODES);
  if (otherCodes.length > 0) {
    const total = otherCodes.reduce((sum, [, group]) => sum + group.length, 0);
    rows.push([total, '…', formatCount(otherCodes.length, 'other code')]);
  }
  return formatTable(rows);
}

function describeCode(code: string): string {
  const check = BUILT_IN_CHECKS.find(({ name }) => name === code)?.docs.description;
  const title =
    findErrorKind(code)?.title ??
    check?.replace(/^./, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  const flag = findFlagByCode(code)?.name;
  return title && flag ? `${title} (${flag})` : (title ?? flag ?? '');
}

function groupLargestFirst(
  findings: readonly Finding[],
  getKey: (finding: Finding) => string,
): [string, Finding[]][] {
  return [...groupBy(findings, getKey)].sort(
    ([keyA, a], [keyB, b]) => b.length - a.length || compareText(keyA, keyB),
  );
}

function formatFinding(finding: Finding, readLine: SourceLineReader, paint: Paint): string[] {
  const label =
    finding.severity === 'error' ? paint('red', '✘ [ERROR]') : paint('yellow', '▲ [WARNING]');
  const help = formatHelp(finding);
  const [headline = '', ...details] = splitMessage(finding.message);
  return [
    `${label} ${paint('bold', `${finding.code}: ${headline}`)} ${paint('dim', `[ng-strict]${formatFixHint(finding)}`)}`,
    ...details.map((line) => `  ${line}`.trimEnd()),
    '',
    ...formatCodeFrame(finding, readLine, paint),
    '',
    ...(help ? [`  ${paint('bold', 'Help:')} ${toPrintable(help)}`, ''] : []),
    ...finding.related.flatMap((note) => [
      ...splitMessage(note.message).map((line) => `  ${line}`),
      '',
      ...formatCodeFrame(note, readLine, paint),
      '',
    ]),
  ];
}

function formatFixHint({ fix }: Finding): string {
  return fix ? ` [try ${fix.isSafe ? '--fix' : '--fix-unsafe'}]` : '';
}

function splitMessage(message: string): string[] {
  const lines = message
    .split(/\r?\n/)
    .map((line) =>
      line.length > MAX_MESSAGE_WIDTH ? `${line.slice(0, MAX_MESSAGE_WIDTH)}…` : line,
    )
    .map(toPrintable);
  return lines.length > MAX_MESSAGE_LINES ? [...lines.slice(0, MAX_MESSAGE_LINES), '  …'] : lines;
}

/** Formats a finding on one line. */
export function formatFindingLine({ file, line, column, code, message }: Finding): string {
  return `${toPrintable(file)}:${line}:${column} ${code}: ${splitMessage(message)[0] ?? ''}`;
}

/**
 * Formats the findings that an update added to the baseline, one per line. After 50 findings it
 * counts the rest, and adds a table of all of them by code.
 */
export function formatAdded(findings: readonly Finding[]): string[] {
  if (findings.length === 0) {
    return [];
  }
  const lines = findings.slice(0, MAX_FRAMES).map((finding) => `  ${formatFindingLine(finding)}`);
  const overflowLines =
    findings.length > MAX_FRAMES
      ? [
          `  … and ${formatCount(findings.length - MAX_FRAMES, 'more', 'more')}. By code:`,
          ...formatCodes(findings),
        ]
      : [];
  return ['Added to the baseline:', ...lines, ...overflowLines, ''];
}

export function formatErrorCount(errors: readonly Finding[]): string {
  return `${formatCount(errors.length, 'error')} in ${formatCount(new Set(errors.map(({ file }) => file)).size, 'file')}`;
}
