import type * as Angular from '@angular/compiler';
import type { Expression, TemplateNode } from '../../model/template-nodes';
import { splitAssignment, findUnparsedParentheses } from '../older-majors';
import type { Ng } from '../toolchain';

/** A map from each of our template nodes to the Angular node that it was converted from. */
export type NodeOrigins = Map<TemplateNode, object>;

/** Converts a binding's value to one expression, or to one for each `{{ }}` or statement. */
export function convertBinding(
  ng: Ng,
  value: Angular.AST | null | undefined,
  parent: TemplateNode,
  origins: NodeOrigins,
): Expression[] {
  const ast = value && unwrap(ng, value);
  const source = value instanceof ng.ASTWithSource ? (value.source ?? '') : '';
  const list =
    ast instanceof ng.Interpolation || ast instanceof ng.Chain ? ast.expressions : ast ? [ast] : [];
  return list
    .filter((item) => !(item instanceof ng.EmptyExpr))
    .map((item) => convert({ ng, origins, source }, item, parent, 0));
}

/** Returns the pieces of text around the `{{ }}`, if the value is an interpolation. */
export function getInterpolationStrings(ng: Ng, value: Angular.AST): string[] | undefined {
  const ast = unwrap(ng, value);
  return ast instanceof ng.Interpolation ? ast.strings : undefined;
}

function unwrap(ng: Ng, value: Angular.AST): Angular.AST {
  return value instanceof ng.ASTWithSource ? (value.ast as Angular.AST) : value;
}

interface ConversionContext {
  readonly ng: Ng;
  readonly origins: NodeOrigins;
  /** The text that the binding was parsed from. */
  readonly source: string;
}

/**
 * Converts an Angular expression and its operands to our nodes.
 *
 * @param parentPairs The number of enclosing pairs of parentheses that belong to the parent.
 */
function convert(
  context: ConversionContext,
  ast: Angular.AST,
  parent: TemplateNode,
  parentPairs: number,
): Expression {
  const { ng, origins, source } = context;
  const operands: Expression[] = [];
  const parenthesesSpan = findUnparsedParentheses(ng, ast, source, parentPairs);
  if (parenthesesSpan) {
    const parentheses: Expression = { kind: 'parentheses', ...parenthesesSpan, parent, operands };
    operands.push(convert(context, ast, parentheses, Infinity));
    return parentheses;
  }
  const assignment = splitAssignment(ng, ast);
  const node = {
    ...(assignment ? { kind: 'binary', operator: '=' } : getExpressionDetails(ng, ast)),
    start: ast.sourceSpan.start,
    end: ast.sourceSpan.end,
    parent,
    operands,
  } as Expression;
  origins.set(node, ast);
  // Operands are found by reflection, because each Angular major adds kinds of expression.
  for (const part of assignment ?? (Object.values(ast).flat() as unknown[])) {
    if (
      part instanceof ng.AST &&
      !(part instanceof ng.ImplicitReceiver || part instanceof ng.ThisReceiver)
    ) {
      operands.push(
        convert(context, part, node, node.kind === 'call' && operands.length > 0 ? 1 : 0),
      );
    }
  }
  if (assignment && operands[0]) {
    // Angular can resolve the target of the assignment, but not of the read that we made from it.
    origins.set(operands[0], ast);
  }
  return node;
}

function getExpressionDetails(ng: Ng, ast: Angular.AST): Partial<Expression> {
  if (ast instanceof ng.PropertyRead || ast instanceof ng.SafePropertyRead) {
    return { kind: 'read', name: ast.name, nameSpan: ast.nameSpan };
  }
  if (ast instanceof ng.Call || ast instanceof ng.SafeCall) {
    return { kind: 'call' };
  }
  if (ast instanceof ng.LiteralPrimitive) {
    return { kind: 'literal', value: ast.value };
  }
  if (ast instanceof ng.BindingPipe) {
    return { kind: 'pipe', name: ast.name, nameSpan: ast.nameSpan };
  }
  if (ast instanceof ng.Binary && !((ast as Angular.AST) instanceof ng.Unary)) {
    return { kind: 'binary', operator: ast.operation };
  }
  if (ast instanceof ng.LiteralMap) {
    return { kind: 'object', keys: ast.keys.map((key) => ('key' in key ? key.key : '...')) };
  }
  const simple = [
    [ng.PrefixNot, 'not'],
    [ng.NonNullAssert, 'non-null'],
    [ng.Conditional, 'conditional'],
    [ng.ParenthesizedExpression, 'parentheses'],
    [ng.KeyedRead, 'index'],
    [ng.SafeKeyedRead, 'index'],
  ] as const;
  return { kind: simple.find(([type]) => ast instanceof type)?.[1] ?? 'other' };
}
