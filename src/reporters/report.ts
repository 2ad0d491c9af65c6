import { writeAtomically } from '../files/write-atomically';
import type { Verdict } from '../findings/verdict';
import { sourceLinesIn } from './code-frame';
import { formatJson } from './json';
import { formatSummary } from './summary';
import { type Logger, type Paint, paintFor, plain } from './terminal';
import { formatCodes, formatFindings } from './text';

export const FORMATS = ['text', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface ReportOptions {
  readonly workspaceRoot: string;
  readonly format: Format;
  /** Absolute. */
  readonly outputFile: string | undefined;
}

/** Whether standard output carries a document that nothing else may be mixed into. */
export function ownsStandardOutput({ format, outputFile }: ReportOptions): boolean {
  return format !== 'text' && outputFile === undefined;
}

/** Writes the report where the options say. With an output file the terminal still gets text. */
export function report(
  verdict: Verdict,
  seconds: number,
  options: ReportOptions,
  logger: Logger,
): void {
  const paint = paintFor(process.stdout, process.env);
  const fresh = verdict.findings.filter(({ baselined }) => !baselined);
  const text = (colors: Paint): string =>
    [
      ...formatFindings(fresh, sourceLinesIn(options.workspaceRoot), colors),
      ...(fresh.length > 0 ? ['By code:', ...formatCodes(fresh), ''] : []),
      ...formatSummary(verdict, seconds, colors),
    ].join('\n');
  const document = (): string => (options.format === 'json' ? formatJson(verdict) : text(plain));

  if (ownsStandardOutput(options)) {
    logger.info(document());
    if (!verdict.success) {
      logger.error(formatSummary(verdict, seconds, paint).join('\n'));
    }
    return;
  }
  logger.info(text(paint));
  if (options.outputFile !== undefined) {
    writeAtomically(options.outputFile, `${document()}\n`);
  }
}
