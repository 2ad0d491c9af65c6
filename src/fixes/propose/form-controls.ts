import type * as ts from 'typescript';
import { getPropertyType, isInPackage, isNullable } from '../../analysis/types';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import { unwrapExpression } from '../../ngtsc/syntax';
import { findDiagnosticNode } from '../../ngtsc/template/generated-code';
import type { Span } from '../../model/template-nodes';
import type { LocalFix } from './source-fixes';

/** How many characters before a diagnostic are searched for the call. */
const LOOK_BACK_LENGTH = 100;

/**
 * Rewrites `form.get('a')` to `form.controls.a`, for "Object is possibly null" on a form whose type
 * has that control.
 *
 * @param text The text that the diagnostic's span is in.
 */
export function useKnownControl(
  program: Compilation,
  diagnostic: ts.Diagnostic,
  text: string,
  { start, end }: Span,
): LocalFix | undefined {
  const { ts } = program.toolchain;
  const flagged = findDiagnosticNode(program, diagnostic);
  const call = flagged && ts.isExpression(flagged) ? unwrapExpression(ts, flagged) : undefined;
  const callee =
    call && ts.isCallExpression(call) ? unwrapExpression(ts, call.expression) : undefined;
  const [path] = call && ts.isCallExpression(call) ? call.arguments : [];
  if (!callee || !path || !ts.isPropertyAccessExpression(callee) || !ts.isStringLiteral(path)) {
    return undefined;
  }
  const checker = program.getProgramFor(callee.getSourceFile()).getTypeChecker();
  const tools = { ts, checker };
  const method = checker.getSymbolAtLocation(callee.name)?.valueDeclaration;
  const controls = getPropertyType(tools, checker.getTypeAtLocation(callee.expression), 'controls');
  const control = controls && getPropertyType(tools, controls, path.text);
  if (
    !method ||
    !isInPackage(method, '@angular/forms') ||
    !control ||
    isNullable(tools, control) ||
    !/^[a-z_]\w*$/i.test(path.text)
  ) {
    return undefined;
  }
  // In a template, the diagnostic is on the name that is read from the result.
  const from = Math.max(0, start - LOOK_BACK_LENGTH);
  const found = new RegExp(String.raw`\bget\(\s*(['"])${path.text}\1\s*\)(?=(\s*\.\s*\w+)?$)`).exec(
    text.slice(from, end),
  );
  if (!found) {
    return undefined;
  }
  const at = from + found.index;
  return {
    isSafe: false,
    edits: [{ start: at, end: at + found[0].length, text: `controls.${path.text}` }],
  };
}
