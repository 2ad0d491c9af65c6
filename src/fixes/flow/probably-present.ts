import type * as ts from 'typescript';
import { isInPackage, isNullable, isNullish, type TypeTools } from '../../analysis/types';
import { findAll, unwrapExpression } from '../../ngtsc/syntax';

/**
 * Whether a value whose type allows null is likely to be there all the same, for a reason that the
 * compiler does not know. Such a value is no sign of a bug.
 */
export function isProbablyPresent(tools: TypeTools, value: ts.Node): boolean {
  const { ts, checker } = tools;
  const node = ts.isExpression(value) ? unwrapExpression(ts, value) : value;
  const isLiteral = /^(null|undefined)$/.test(node.getText());
  // The type of `id = null` is `null` alone, whatever is assigned to it later.
  if (
    !isLiteral &&
    (isNullish(tools, checker.getTypeAtLocation(node)) || isTestedBefore(tools, node))
  ) {
    return true;
  }
  if (ts.isCallExpression(node)) {
    return readsPathParameter(tools, node);
  }
  if (ts.isBinaryExpression(node) && /^(\|\||\?\?)$/.test(node.operatorToken.getText())) {
    return isProbablyPresent(tools, node.right);
  }
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].every(
      (branch) =>
        !isNullable(tools, checker.getTypeAtLocation(branch)) || isProbablyPresent(tools, branch),
    );
  }
  const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
  const initializer =
    declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return (
    initializer !== undefined && initializer.end < node.pos && isProbablyPresent(tools, initializer)
  );
}

/** Whether a call is `paramMap.get(…)`. A route matches only a URL that has its path's parameters. */
function readsPathParameter({ ts, checker }: TypeTools, call: ts.CallExpression): boolean {
  const owner = checker.getResolvedSignature(call)?.declaration?.parent;
  // Query parameters have the same type, and may come through `queryParamMap.subscribe(…)`.
  const readsQuery = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && /queryParam/i.test(node.expression.getText());
  return (
    owner !== undefined &&
    ts.isInterfaceDeclaration(owner) &&
    owner.name.text === 'ParamMap' &&
    isInPackage(owner, '@angular/router') &&
    !ts.findAncestor(call, readsQuery)
  );
}

/** Whether a condition around a value mentions it, as `if (hasValue(id))` does. */
function isTestedBefore({ ts }: TypeTools, value: ts.Node): boolean {
  const text = value.getText();
  const guard = ts.findAncestor(value, (node) => {
    const { parent } = node as Partial<ts.Node>;
    const condition =
      parent && ts.isIfStatement(parent) && parent.thenStatement === node
        ? parent.expression
        : parent && ts.isConditionalExpression(parent) && parent.whenTrue === node
          ? parent.condition
          : undefined;
    return (
      condition !== undefined &&
      [condition, ...findAll(ts, condition, ts.isExpression)].some(
        (item) => item.getText() === text,
      )
    );
  });
  return guard !== undefined;
}
