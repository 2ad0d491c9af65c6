import type * as ts from 'typescript';
import { getNonNullishMembers, isNullable, type TypeTools } from '../../analysis/types';
import { isAssignable } from '../../ngtsc/private-api/checker';
import type { Splice } from '../../util/files/splice';
import { printTypeWithImports } from '../flow/print-type';

export interface AssertionTools extends TypeTools {
  /** Whether the nodes are in the code that Angular generates for a template. */
  readonly isTemplate: boolean;
}

/** What to assert of an expression. A template can take only `non-null` and `any`. */
export interface ValueAssertion {
  readonly form: 'non-null' | 'cast' | 'any';
  readonly value: ts.Expression;
  /** What follows `as` in TypeScript. The default is `any`. */
  readonly type?: string;
  readonly imports?: readonly Splice[];
}

/** Edits to a declaration, which can clear the errors of all its uses. */
export interface DeclarationAssertion {
  readonly form: 'non-null' | 'wider-type' | 'any';
  readonly declaration: ts.Node;
  readonly edits: readonly Splice[];
}

/** One way to clear an error. Several values in one list are asserted together. */
export type Alternative = DeclarationAssertion | readonly ValueAssertion[];

/** A longer type makes a cast harder to read than `any`. */
const MAX_TYPE_LENGTH = 70;

export function assertNonNull(tools: TypeTools, value: ts.Expression): Alternative[] {
  const type = tools.checker.getTypeAtLocation(value);
  return isNullable(tools, type) ? [[{ form: 'non-null', value }]] : [];
}

/**
 * Makes a value `any`. Inside an optional chain that may end the chain and so change the code, so
 * the second alternative makes the start of the chain `any`.
 */
export function assertAny({ ts, checker }: TypeTools, value: ts.Expression): Alternative[] {
  let start = value;
  while (ts.isOptionalChain(start)) {
    start = start.expression;
  }
  return [...new Set([value, start])]
    .filter((item) => !(checker.getTypeAtLocation(item).flags & ts.TypeFlags.Any))
    .map((item) => [{ form: 'any', value: item }]);
}

/** Casts a value to the union of some types: directly, or else through `unknown`. */
export function assertType(
  tools: AssertionTools,
  value: ts.Expression,
  types: readonly ts.Type[],
): Alternative[] {
  const { ts, checker, isTemplate } = tools;
  if (isTemplate || types.length === 0) {
    return [];
  }
  const { members, imports } = printTypeWithImports(tools, types, value);
  const type = members.join(' | ');
  const isCastAlready = ts.isAsExpression(value) && value.type.getText() === type;
  if (isCastAlready || type.length > MAX_TYPE_LENGTH || /\b(import|typeof)\b|\.\.\./.test(type)) {
    return [];
  }
  const source = checker.getTypeAtLocation(value);
  const overlaps = getNonNullishMembers(tools, checker.getWidenedType(source))
    .map((member) => checker.getBaseTypeOfLiteralType(member))
    .some((member) =>
      types.some(
        (target) => isAssignable(checker, target, member) || isAssignable(checker, member, target),
      ),
    );
  const isObject = (source.getNonNullableType().flags & ts.TypeFlags.StructuredType) !== 0;
  // The compiler allows a direct cast between more object types than are assignable.
  return [...(overlaps || isObject ? [type] : []), `unknown as ${type}`].map((text) => [
    { form: 'cast', value, type: text, imports },
  ]);
}

export function skipParentheses({ ts }: TypeTools, node: ts.Expression): ts.Expression {
  let inner = node;
  while (ts.isParenthesizedExpression(inner)) {
    inner = inner.expression;
  }
  return inner;
}

/** Returns the outermost parentheses around a node, or the node if it has none. */
export function includeParentheses({ ts }: Pick<TypeTools, 'ts'>, node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => !ts.isParenthesizedExpression(parent)) ?? node;
}
