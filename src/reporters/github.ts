import type { Finding } from '../model/finding';
import type { Verdict } from '../model/verdict';
import { formatCount } from '../util/words';
import type { RepositoryPathMapper } from './repository';
import { toPrintable } from './terminal';

/** GitHub shows this many errors, and as many warnings, for one step. */
const MAX_ANNOTATIONS = 10;
/** The GitHub Actions runner truncates a message at 4,096 characters. */
const MAX_MESSAGE = 4000;

const escapeData = (text: string): string =>
  toPrintable(text.replaceAll('\r\n', '\n')).replace(/[%\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Formats the GitHub Actions workflow commands that annotate the new findings. */
export function formatGithub(verdict: Verdict, toRepositoryPath: RepositoryPathMapper): string {
  const newFindings = verdict.findings.filter(({ baselined }) => !baselined);
  const reasons = [...verdict.incomplete, ...verdict.failures];
  const failureAnnotations =
    reasons.length > 0
      ? [`::error title=ng-strict::${escapeData(reasons.join('\n').slice(0, MAX_MESSAGE))}`]
      : [];
  const shown = [
    ...newFindings
      .filter(({ severity }) => severity === 'error')
      .slice(0, MAX_ANNOTATIONS - failureAnnotations.length),
    ...newFindings.filter(({ severity }) => severity === 'warning').slice(0, MAX_ANNOTATIONS),
  ];
  const omittedCount = newFindings.length - shown.length;
  return [
    ...failureAnnotations,
    ...shown.map((finding) => formatAnnotation(finding, toRepositoryPath)),
    ...(omittedCount > 0
      ? [
          `::notice title=ng-strict::${formatCount(omittedCount, 'more finding')} did not fit GitHub's limit on annotations. See the log.`,
        ]
      : []),
  ].join('\n');
}

function formatAnnotation(finding: Finding, toRepositoryPath: RepositoryPathMapper): string {
  const { line, endLine, column, endColumn } = finding;
  // GitHub accepts columns only for a single-line span, and its end column is inclusive.
  const columns =
    line === endLine ? `,col=${column},endColumn=${Math.max(column, endColumn - 1)}` : '';
  const locationProperties = `file=${escapeProperty(toRepositoryPath(finding.file))},line=${line},endLine=${endLine}${columns}`;
  return `::${finding.severity} ${locationProperties},title=${escapeProperty(finding.code)}::${escapeData(finding.message.slice(0, MAX_MESSAGE))}`;
}

/**
 * Inserts a zero-width space into a leading `::` and into `##[`, so that the GitHub Actions runner
 * does not read text from the user's project as a workflow command.
 */
export function escapeWorkflowCommands(text: string): string {
  return text.replace(/^(\s*:):/gm, '$1\u200B:').replaceAll('##[', '#\u200B#[');
}
