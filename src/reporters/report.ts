import type { Verdict } from '../model/verdict';
import { getRelativePath } from '../util/files/paths';
import { writeAtomically } from '../util/files/write-atomically';
import { formatBugs } from './bugs';
import { formatCauses } from './causes';
import { createSourceLineReader } from './code-frame';
import { formatCompact } from './compact';
import { escapeWorkflowCommands, formatGithub } from './github';
import { formatGitlab } from './gitlab';
import { formatHtml } from './html/page';
import { formatJson } from './json';
import { formatMarkdown } from './markdown';
import { formatPlan } from './plan';
import { createRepositoryPathMapper } from './repository';
import { formatSarif } from './sarif';
import { formatSummary } from './summary';
import { type Logger, type Paint, createPaint, paintWithoutColor } from './terminal';
import { EXPLAIN_HINT, formatCodes, formatFindings } from './text';

export const FORMATS = [
  'text',
  'json',
  'sarif',
  'github',
  'gitlab',
  'html',
  'markdown',
  'compact',
] as const;
export type Format = (typeof FORMATS)[number];

/** What to report, in which format, and where. Paths are absolute. */
export interface ReportOptions {
  readonly workspaceRoot: string;
  readonly request: { readonly tsConfig: string };
  readonly format: Format;
  readonly outputFile: string | undefined;
  /** Whether to list the likely bugs, and no other findings. */
  readonly showsBugs: boolean;
  /** Whether to list the declarations behind the findings. */
  readonly showsCauses: boolean;
}

/** Whether the report is a document on standard output, so that nothing else may print there. */
export function ownsStandardOutput({ format, outputFile }: ReportOptions): boolean {
  return format !== 'text' && format !== 'github' && outputFile === undefined;
}

/** Prints the report, or writes it to `outputFile` and prints the text report as well. */
export function report(
  verdict: Verdict,
  seconds: number,
  options: ReportOptions,
  logger: Logger,
): void {
  const paint = createPaint(process.stdout, process.env);
  const isOnGitHub = options.format === 'github' || process.env['GITHUB_ACTIONS'] === 'true';
  const escapeForLog = (text: string): string => (isOnGitHub ? escapeWorkflowCommands(text) : text);

  if (options.format === 'compact' && ownsStandardOutput(options)) {
    // The notes come first, so that the verdict is the last line of both streams together.
    verdict.notes.forEach((note) => logger.warn(escapeForLog(note)));
    logger.info(escapeForLog(formatDocument(verdict, seconds, options)));
    return;
  }
  if (ownsStandardOutput(options)) {
    logger.info(formatDocument(verdict, seconds, options));
    if (!verdict.success || verdict.notes.length > 0) {
      logger.warn(escapeForLog(formatSummary(verdict, seconds, paint).join('\n')));
    }
    return;
  }
  logger.info(escapeForLog(formatText(verdict, seconds, options, paint)));
  if (options.outputFile !== undefined) {
    writeAtomically(options.outputFile, `${formatDocument(verdict, seconds, options)}\n`);
  } else if (options.format === 'github') {
    const annotations = formatDocument(verdict, seconds, options);
    if (annotations) {
      logger.info(annotations);
    }
  }
}

function formatDocument(
  unfilteredVerdict: Verdict,
  seconds: number,
  options: ReportOptions,
): string {
  const verdict = options.showsBugs
    ? { ...unfilteredVerdict, findings: unfilteredVerdict.findings.filter(({ bug }) => bug) }
    : unfilteredVerdict;
  const toRepositoryPath = createRepositoryPathMapper(options.workspaceRoot, process.env);
  const tsConfig = getRelativePath(options.workspaceRoot, options.request.tsConfig);
  switch (options.format) {
    case 'text':
      return formatText(unfilteredVerdict, seconds, options, paintWithoutColor);
    case 'json':
      return formatJson(verdict, options.showsCauses);
    case 'sarif':
      return formatSarif(verdict, tsConfig, toRepositoryPath);
    case 'html':
      return formatHtml(verdict, tsConfig, createSourceLineReader(options.workspaceRoot));
    case 'markdown':
      return formatMarkdown(verdict, toRepositoryPath);
    case 'compact':
      return formatCompact(verdict);
    case 'github':
      return formatGithub(verdict, toRepositoryPath);
    case 'gitlab':
      return formatGitlab(verdict, options.request.tsConfig, toRepositoryPath);
  }
}

function formatText(
  verdict: Verdict,
  seconds: number,
  { workspaceRoot, showsBugs, showsCauses }: ReportOptions,
  paint: Paint,
): string {
  const ending = [
    ...(showsCauses ? formatCauses(verdict.findings) : []),
    ...formatSummary(verdict, seconds, paint),
  ];
  if (verdict.plan) {
    return [...formatPlan(verdict.plan), ...ending].join('\n');
  }
  if (showsBugs) {
    const bugs = formatBugs(verdict.findings);
    return [...(bugs.length > 0 ? bugs : ['There are no likely bugs.']), '', ...ending].join('\n');
  }
  const newFindings = verdict.findings.filter(({ baselined }) => !baselined);
  return [
    ...formatFindings(newFindings, createSourceLineReader(workspaceRoot), paint),
    ...(newFindings.length > 0 ? ['By code:', ...formatCodes(newFindings), EXPLAIN_HINT, ''] : []),
    ...ending,
  ].join('\n');
}
