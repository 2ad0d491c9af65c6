import type * as ts from 'typescript';
import { getNonNullishMembers, isNullable } from '../../analysis/types';
import { getWholeAccess, isAccess, unwrapExpression } from '../../ngtsc/syntax';
import {
  acceptIgnoredArguments,
  makeProtected,
  markParametersOptional,
} from '../propose/template-needs';
import { assertAtSource, declareVagueAsAny, isVague, widenDeclaration } from './declarations';
import {
  type Alternative,
  assertAny,
  type AssertionTools,
  assertNonNull,
  assertType,
  includeParentheses,
  skipParentheses,
} from './value-assertion';

/** Lists the ways to clear "… is possibly null", for a value that is read, called or iterated. */
export function assertPresent(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const node = getWholeAccess(ts, flagged);
  const written = ts.isSpreadElement(node)
    ? node.expression
    : (findDestructuredValue(tools, node) ?? node);
  if (!ts.isExpression(written)) {
    return [];
  }
  const value = skipParentheses(tools, written);
  const { parent } = includeParentheses(tools, value);
  const type = checker.getTypeAtLocation(value).getNonNullableType();
  // `!` would be followed by another assertion for the missing member, which makes it needless.
  if (
    ts.isPropertyAccessExpression(parent) &&
    !checker.getApparentType(type).getProperty(parent.name.text) &&
    !type.getStringIndexType()
  ) {
    return assertMember(tools, parent.name);
  }
  const nonNull = assertNonNull(tools, value);
  const isCallee =
    ts.isCallExpression(parent) && skipParentheses(tools, parent.expression) === value;
  return [
    ...(isVague(tools, type) ? declareVagueAsAny(tools, value) : []),
    ...(nonNull.length > 0 ? assertAtSource(tools, value) : []),
    ...nonNull,
    ...assertAny(tools, value),
    ...(tools.isTemplate && isCallee ? assertCallable(tools, value) : []),
  ];
}

/** Returns the `value` of `const { a } = value`, given the pattern or a name in it. */
function findDestructuredValue({ ts }: AssertionTools, node: ts.Node): ts.Expression | undefined {
  const pattern = ts.isBindingElement(node.parent) ? node.parent.parent : node;
  const isPattern = ts.isObjectBindingPattern(pattern) || ts.isArrayBindingPattern(pattern);
  return isPattern ? pattern.parent.initializer : undefined;
}

/** Lists the ways to clear an error about a member: it is missing, private or called wrongly. */
export function assertMember(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const access = getWholeAccess(ts, flagged);
  if (ts.isStringLiteralLike(flagged) && ts.isElementAccessExpression(flagged.parent)) {
    return assertIndex(tools, flagged);
  }
  if (!isAccess(ts, access)) {
    return assertPresent(tools, flagged);
  }
  const value = skipParentheses(tools, access.expression);
  const type = checker.getTypeAtLocation(value);
  const members = getNonNullishMembers(tools, type);
  const owners = members.filter((member) => member.getProperty(flagged.getText()));
  return [
    ...widenDeclaration(tools.isTemplate ? makeProtected(tools, flagged) : undefined),
    ...(isVague(tools, type) ? declareVagueAsAny(tools, value) : []),
    ...(owners.length < members.length ? assertType(tools, value, owners).slice(0, 1) : []),
    ...assertAny(tools, value),
  ];
}

/** Lists the ways to clear an error about the number of a call's arguments. */
export function assertArgumentCount(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  return [
    ...widenDeclaration(tools.isTemplate ? markParametersOptional(tools, flagged) : undefined),
    ...assertCallable(tools, flagged),
    ...widenDeclaration(tools.isTemplate ? acceptIgnoredArguments(tools, flagged) : undefined),
  ];
}

/** Lists the ways to clear an error about the arguments of a call, by making the callee `any`. */
export function assertCallable(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts } = tools;
  const call = ts.findAncestor(
    ts.isCallExpression(flagged) && !ts.isCallExpression(includeParentheses(tools, flagged).parent)
      ? flagged
      : flagged.parent,
    ts.isCallExpression,
  );
  const callee = call && skipParentheses(tools, call.expression);
  // In a template, `$any(a.b)()` would call the method without its object.
  return callee
    ? assertAny(
        tools,
        tools.isTemplate && isAccess(ts, callee)
          ? skipParentheses(tools, callee.expression)
          : callee,
      )
    : [];
}

/** Lists the ways to clear an error about `object[key]`, for an object without an index signature. */
export function assertIndex(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const place = includeParentheses(tools, flagged);
  const { parent } = place;
  const isKey = ts.isElementAccessExpression(parent) && parent.argumentExpression === place;
  const access = isKey && !ts.isElementAccessExpression(flagged) ? parent : flagged;
  if (!ts.isElementAccessExpression(access)) {
    return assertMember(tools, flagged);
  }
  const object = skipParentheses(tools, access.expression);
  const key = access.argumentExpression;
  const type = checker.getTypeAtLocation(object).getNonNullableType();
  // With members of several types, the result of `keyof` is a union that few uses can take.
  const valueTypes = new Set(
    type
      .getProperties()
      .map((member) => checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbol(member)))
      .map((member) => checker.typeToString(member.getNonNullableType())),
  );
  const path = object.getText().replaceAll('!', '');
  const hasKeys =
    !tools.isTemplate &&
    valueTypes.size === 1 &&
    /^[\w$]+(\.[\w$]+)*$/.test(path) &&
    !readsFromNullable(tools, object) &&
    !ts.isLiteralExpression(key) &&
    !ts.isAsExpression(key);
  const keys =
    type === checker.getTypeAtLocation(object) && path === object.getText()
      ? `keyof typeof ${path}`
      : `keyof NonNullable<typeof ${path}>`;
  return [
    ...(isVague(tools, type) ? declareVagueAsAny(tools, object) : []),
    ...(hasKeys ? [[{ form: 'cast', value: key, type: keys } as const]] : []),
    ...assertAny(tools, object),
  ];
}

/** Whether `a` or `a.b` of `a.b.c` may be null. `typeof a.b.c` is then an error, and takes no `!`. */
function readsFromNullable(tools: AssertionTools, path: ts.Expression): boolean {
  const { ts, checker } = tools;
  const node = unwrapExpression(ts, path);
  const receiver = isAccess(ts, node) ? unwrapExpression(ts, node.expression) : undefined;
  return (
    receiver !== undefined &&
    (isNullable(tools, checker.getTypeAtLocation(receiver)) ||
      (isAccess(ts, node) && ts.isNonNullExpression(node.expression)) ||
      readsFromNullable(tools, receiver))
  );
}

/** Lists the ways to clear an error about an operator, by making one of its operands `any`. */
export function assertOperand(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts } = tools;
  const node = ts.isExpression(flagged) ? skipParentheses(tools, flagged) : flagged;
  if (!ts.isBinaryExpression(node)) {
    return assertPresent(tools, flagged);
  }
  const operands = [node.left, node.right].map((operand) => skipParentheses(tools, operand));
  return [
    ...operands
      .filter((operand) => isVague(tools, tools.checker.getTypeAtLocation(operand)))
      .flatMap((operand) => declareVagueAsAny(tools, operand)),
    ...operands.flatMap((operand) => assertAny(tools, operand)),
  ];
}
