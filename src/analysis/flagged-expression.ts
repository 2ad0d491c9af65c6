import type * as ts from 'typescript';
import { getCodeFamily } from '../model/code-families';
import type { Span } from '../model/template-nodes';
import { type Compilation, getComponentFile } from '../ngtsc/private-api/compilation';
import { findDiagnosticNode, listTrailingSpans } from '../ngtsc/template/generated-code';
import { getDiagnosticCode } from '../ngtsc/to-finding';

/** The families of "Object is possibly 'null'", of calling such an object, and of "Object is of type 'unknown'". */
const OBJECT_FAMILIES = ['TS2531', 'TS2721', 'TS2571'];
const MAX_LENGTH = 80;

/**
 * Returns the user's text for the value that an error calls "Object". In a template the error is
 * shown at the code that uses the value, so its own span does not tell.
 */
export function readFlaggedExpression(
  program: Compilation,
  diagnostic: ts.Diagnostic,
): string | undefined {
  const { ts } = program.toolchain;
  const isAboutObject = OBJECT_FAMILIES.includes(getCodeFamily(getDiagnosticCode(diagnostic)));
  let node = isAboutObject ? findDiagnosticNode(program, diagnostic) : undefined;
  if (!node || ts.isSourceFile(node)) {
    return undefined;
  }
  if (!getComponentFile(diagnostic)) {
    return shorten(node.getText());
  }
  const spans: Span[] = listTrailingSpans(node);
  while (spans.length === 0 && ts.isParenthesizedExpression(node)) {
    node = node.expression;
    spans.push(...listTrailingSpans(node));
  }
  // Markers that follow the first belong to the code around the value.
  const [span] = spans;
  return span && diagnostic.file && shorten(diagnostic.file.text.slice(span.start, span.end));
}

function shorten(code: string): string {
  const text = code
    .replace(/\s*\n\s*(?=\??\.)/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  return text.length > MAX_LENGTH
    ? `${text.slice(0, MAX_LENGTH / 2)}…${text.slice(-MAX_LENGTH / 2)}`
    : text;
}
