import type { Finding } from '../model/finding';
import type { Verdict } from '../model/verdict';
import { count } from '../util/words';
import type { RepositoryPath } from './repository';
import { printable } from './terminal';

/** GitHub shows this many errors, and as many warnings, for one step. */
const MAX_ANNOTATIONS = 10;
/** The GitHub Actions runner truncates a message at 4,096 characters. */
const MAX_MESSAGE = 4000;

const escapeData = (text: string): string =>
  printable(text.replaceAll('\r\n', '\n')).replace(/[%\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Formats the GitHub Actions workflow commands that annotate the new findings. */
export function formatGithub(verdict: Verdict, pathOf: RepositoryPath): string {
  const fresh = verdict.findings.filter(({ baselined }) => !baselined);
  const reasons = [...verdict.incomplete, ...verdict.failures];
  const general =
    reasons.length > 0
      ? [`::error title=ng-strict::${escapeData(reasons.join('\n').slice(0, MAX_MESSAGE))}`]
      : [];
  const shown = [
    ...fresh
      .filter(({ severity }) => severity === 'error')
      .slice(0, MAX_ANNOTATIONS - general.length),
    ...fresh.filter(({ severity }) => severity === 'warning').slice(0, MAX_ANNOTATIONS),
  ];
  const rest = fresh.length - shown.length;
  return [
    ...general,
    ...shown.map((finding) => annotation(finding, pathOf)),
    ...(rest > 0
      ? [
          `::notice title=ng-strict::${count(rest, 'more finding')} did not fit GitHub's limit on annotations. See the log.`,
        ]
      : []),
  ].join('\n');
}

function annotation(finding: Finding, pathOf: RepositoryPath): string {
  const { line, endLine, column, endColumn } = finding;
  // GitHub accepts columns only for a single-line span, and its end column is inclusive.
  const columns =
    line === endLine ? `,col=${column},endColumn=${Math.max(column, endColumn - 1)}` : '';
  const place = `file=${escapeProperty(pathOf(finding.file))},line=${line},endLine=${endLine}${columns}`;
  return `::${finding.severity} ${place},title=${escapeProperty(finding.code)}::${escapeData(finding.message.slice(0, MAX_MESSAGE))}`;
}

/**
 * Inserts a zero-width space into a leading `::` and into `##[`, so that the GitHub Actions runner
 * does not read text from the user's project as a workflow command.
 */
export function defuseCommands(text: string): string {
  return text.replace(/^(\s*:):/gm, '$1\u200B:').replaceAll('##[', '#\u200B#[');
}
