import type * as ts from 'typescript';
import { findAll, unwrapExpression } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/**
 * Lists the expressions that the function of a signature returns, with one for each branch of a
 * conditional. The list is empty if the function has no body.
 */
export function listReturnedValues(ts: Ts, signature: ts.Signature | undefined): ts.Expression[] {
  const declaration = signature?.declaration;
  const body = (declaration as ts.FunctionLikeDeclaration | undefined)?.body;
  if (!body) {
    return [];
  }
  const statements = findAll(ts, body, ts.isReturnStatement).filter(
    (statement) => ts.findAncestor(statement, ts.isFunctionLike) === declaration,
  );
  const results = ts.isBlock(body)
    ? statements.flatMap(({ expression }) => expression ?? [])
    : [body];
  return results.flatMap((result) => listBranches(ts, result));
}

/** Lists the expressions that a value can come from: both branches of `a ? b : c`, or itself. */
export function listBranches(ts: Ts, expression: ts.Expression): ts.Expression[] {
  const node = unwrapExpression(ts, expression);
  return ts.isConditionalExpression(node)
    ? [node.whenTrue, node.whenFalse].flatMap((branch) => listBranches(ts, branch))
    : [node];
}
