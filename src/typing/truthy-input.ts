import type * as ts from 'typescript';
import type { SourceContext } from '../model/check';
import { findAll, getDeclarationName, unwrapExpression } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/** A condition, and whether it was truthy. */
type ConditionResult = readonly [test: ts.Expression, held: boolean];

/**
 * Whether a call in a directive runs only after a condition has found the input `property` truthy.
 */
export function needsTruthyInput(
  call: ts.Node,
  directive: ts.ClassDeclaration,
  property: string,
  context: SourceContext,
): boolean {
  const { ts } = context;
  const inputExpressions = listInputExpressions(directive, property, context);
  const provesInputTruthy = ([test, wasTruthy]: ConditionResult): boolean => {
    const node = unwrapExpression(ts, test);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
      return provesInputTruthy([node.operand, !wasTruthy]);
    }
    if (ts.isBinaryExpression(node)) {
      const splittableOperator = wasTruthy
        ? ts.SyntaxKind.AmpersandAmpersandToken
        : ts.SyntaxKind.BarBarToken;
      return (
        node.operatorToken.kind === splittableOperator &&
        (provesInputTruthy([node.left, wasTruthy]) || provesInputTruthy([node.right, wasTruthy]))
      );
    }
    const name = ts.isIdentifier(node)
      ? `${ts.findAncestor(node, ts.isFunctionLike)?.pos ?? -1}:${node.text}`
      : node.getText();
    return wasTruthy && inputExpressions.includes(name);
  };
  const guarded = ts.findAncestor(call, (node) =>
    ts.isFunctionLike(node) ? 'quit' : findGuardingConditions(ts, node).some(provesInputTruthy),
  );
  return guarded !== undefined;
}

/**
 * Returns the conditions in a node's parent that decide whether the node runs, each with the result
 * that it must have had. It understands `if`, `?:`, `&&` and an earlier `if (…) return`.
 */
function findGuardingConditions(ts: Ts, node: ts.Node): ConditionResult[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression) {
    return [[parent.expression, node === parent.thenStatement]];
  }
  if (ts.isConditionalExpression(parent) && node !== parent.condition) {
    return [[parent.condition, node === parent.whenTrue]];
  }
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    return parent.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken
      ? [[parent.left, true]]
      : [];
  }
  const endsWithReturn = (statement: ts.Statement | undefined): boolean =>
    statement !== undefined &&
    (ts.isBlock(statement)
      ? endsWithReturn(statement.statements.at(-1))
      : ts.isReturnStatement(statement));
  return (ts.isBlock(parent) ? [...parent.statements] : [])
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && endsWithReturn(thenStatement))
    .map(({ expression }) => [expression, false]);
}

/**
 * Returns the text of the expressions that hold an input's value inside its directive. A setter's
 * parameter is listed as `position:name`, so that a variable of the same name in another function
 * does not match. Returns nothing if the value is reassigned.
 */
function listInputExpressions(
  declaration: ts.ClassDeclaration,
  property: string,
  context: SourceContext,
): string[] {
  const { ts } = context;
  const setter = declaration.members
    .filter(ts.isSetAccessor)
    .find((member) => getDeclarationName(member) === property);
  const parameter = setter?.parameters[0]?.name.getText();
  const assignments = findAll(ts, declaration, ts.isBinaryExpression).filter(
    ({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken,
  );
  const findAssignmentsTo = (target: string): ts.BinaryExpression[] =>
    assignments.filter(({ left }) => left.getText() === target);
  if (!setter || !parameter) {
    return findAssignmentsTo(`this.${property}`).length > 0
      ? []
      : [`this.${property}`, `this.${property}()`];
  }
  const copies = assignments
    .filter(
      (item) =>
        item.right.getText() === parameter && item.pos > setter.pos && item.end < setter.end,
    )
    .map(({ left }) => left.getText());
  return findAssignmentsTo(parameter).length > 0
    ? []
    : [
        `${setter.pos}:${parameter}`,
        ...copies.filter((copy) => findAssignmentsTo(copy).length === 1),
      ];
}
