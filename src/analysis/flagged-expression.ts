import type * as ts from 'typescript';
import { getCodeFamily } from '../model/code-families';
import { type Compilation, getComponentFile } from '../ngtsc/private-api/compilation';
import { findDiagnosticNode, listTrailingSpans } from '../ngtsc/template/generated-code';
import { getDiagnosticCode } from '../ngtsc/to-finding';
import type { Ts } from '../ngtsc/toolchain';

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
  const node = isAboutObject ? findDiagnosticNode(program, diagnostic) : undefined;
  if (!node || ts.isSourceFile(node)) {
    return undefined;
  }
  const text = getComponentFile(diagnostic)
    ? readTemplateText(ts, node, diagnostic.file?.text ?? '')
    : node.getText();
  return text && shorten(text);
}

/** Returns the part of a template that a node of generated code stands for. */
function readTemplateText(ts: Ts, node: ts.Node, template: string): string | undefined {
  // Markers that follow the first belong to the code around the node.
  const [span] = listTrailingSpans(node);
  if (!span) {
    return ts.isParenthesizedExpression(node)
      ? readTemplateText(ts, node.expression, template)
      : undefined;
  }
  // The marker of a method that is called covers only its name.
  const receiver =
    ts.isPropertyAccessExpression(node) && readTemplateText(ts, node.expression, template);
  const text = template.slice(span.start, span.end);
  return receiver && /^[\w$]+$/.test(text) ? `${receiver}.${text}` : text;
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
