import type * as ts from 'typescript';
import { findAll } from '../../ngtsc/syntax';
import type { Splice } from '../../util/files/splice';
import { insertAnnotation } from '../flow/slot-writer';
import { isAnyOrUnknown } from '../flow/type-queries';
import { resolveSymbol } from '../flow/slots';
import type { TermReader } from '../flow/term';

/**
 * Annotates a parameter as `unknown` if it is only tested, cast, interpolated, or passed to
 * something that accepts any value.
 */
export function declareUnknown(
  reader: TermReader,
  parameter: ts.ParameterDeclaration,
): Splice[] | undefined {
  const { ts, checker } = reader;
  const { name, parent: owner } = parameter;
  const { body } = owner as ts.FunctionLikeDeclaration;
  const needsNoType = (use: ts.Expression): boolean => {
    const { parent } = use;
    const expected = checker.getContextualType(use);
    const isPassed =
      (ts.isCallOrNewExpression(parent) &&
        !checker.getResolvedSignature(parent)?.declaration?.typeParameters) ||
      (ts.isBinaryExpression(parent) &&
        parent.right === use &&
        parent.operatorToken.kind === ts.SyntaxKind.EqualsToken);
    return (
      (isPassed && expected !== undefined && isAnyOrUnknown(reader, expected)) ||
      ts.isIfStatement(parent) ||
      ts.isTemplateSpan(parent) ||
      ts.isAssertionExpression(parent) ||
      (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken) ||
      (ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText()))
    );
  };
  const uses = (body ? findAll(ts, body, ts.isIdentifier) : []).filter(
    (node) =>
      node.text === name.getText() && resolveSymbol(reader, node)?.valueDeclaration === parameter,
  );
  return body && ts.isIdentifier(name) && uses.every(needsNoType)
    ? insertAnnotation(ts, parameter, ': unknown')
    : undefined;
}
