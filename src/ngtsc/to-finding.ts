import type * as ts from 'typescript';
import type { Finding, Location, RelatedLocation } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import { getRelativePath } from '../util/files/paths';
import { type FileSpan, mapSpanToComponent, getDiagnosticSpan } from './span';
import type { Ts } from './toolchain';

/** Matches the file name that Angular gives a computed template, such as `template: TEMPLATE`. */
const COMPUTED_TEMPLATE = / \([^()]+ template\)$/;

/** Returns a code such as `TS2322`, or `NG8101` for the number -998101 that Angular uses. */
export function getDiagnosticCode({ code }: ts.Diagnostic): string {
  return code < 0 ? `NG${String(code).replace(/^-99/, '')}` : `TS${code}`;
}

export function isReported(ts: Ts, { category }: ts.Diagnostic): boolean {
  return category === ts.DiagnosticCategory.Error || category === ts.DiagnosticCategory.Warning;
}

/**
 * Converts a diagnostic to a finding. A diagnostic without a file is about the options, so its
 * finding is placed in the tsconfig.
 */
export function toFinding(ts: Ts, request: ProgramRequest, diagnostic: ts.Diagnostic): Finding {
  const root = request.workspaceRoot;
  const formatMessage = ({ messageText }: ts.DiagnosticRelatedInformation): string =>
    ts.flattenDiagnosticMessageText(messageText, '\n').replaceAll(`${root}/`, '');
  const related = (diagnostic.relatedInformation ?? []).flatMap((note): RelatedLocation[] => {
    const span = getDiagnosticSpan(note);
    return span && !COMPUTED_TEMPLATE.test(span.file.fileName)
      ? [{ ...spanToLocation(root, span), message: formatMessage(note) }]
      : [];
  });
  const span = getSpanInRealFile(diagnostic);
  const file = getRelativePath(root, request.tsConfig);
  return {
    code: getDiagnosticCode(diagnostic),
    severity: diagnostic.category === ts.DiagnosticCategory.Error ? 'error' : 'warning',
    ...(span ? spanToLocation(root, span) : { file, line: 1, column: 1, endLine: 1, endColumn: 1 }),
    message: formatMessage(diagnostic),
    related,
  };
}

/**
 * Returns a diagnostic's span in a file that exists. For a computed template, Angular puts the
 * location of the `template` expression in the last related note.
 */
function getSpanInRealFile(diagnostic: ts.Diagnostic): FileSpan | undefined {
  const span = getDiagnosticSpan(diagnostic);
  const note = diagnostic.relatedInformation?.at(-1);
  const expression = note && getDiagnosticSpan(note);
  return span && expression && COMPUTED_TEMPLATE.test(span.file.fileName)
    ? mapSpanToComponent(span, expression)
    : span;
}

export function spanToLocation(root: string, { file, start, end }: FileSpan): Location {
  const from = file.getLineAndCharacterOfPosition(start);
  const to = file.getLineAndCharacterOfPosition(end);
  return {
    file: getRelativePath(root, file.fileName),
    line: from.line + 1,
    column: from.character + 1,
    endLine: to.line + 1,
    endColumn: to.character + 1,
  };
}
