import type * as ts from 'typescript';
import { findMismatchedValue } from '../../analysis/identity/mismatch';
import { getNonNullishMembers, isNullable, isObservable } from '../../analysis/types';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { getWholeAccess, isAccess } from '../../ngtsc/syntax';
import { createFileImportEdits } from '../../analysis/class-edits';
import { acceptAttributeText } from '../propose/template-needs';
import { assertAtSource, declareVagueAsAny, isVague, widenDeclaration } from './declarations';
import {
  type Alternative,
  assertAny,
  type AssertionTools,
  assertType,
  includeParentheses,
  skipParentheses,
  type ValueAssertion,
} from './value-assertion';

/** Lists the ways to clear "… is not assignable to …". */
export function assertAssignable(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const place = includeParentheses(tools, getWholeAccess(ts, flagged));
  const value = findMismatchedValue(ts, flagged === place ? flagged : place);
  const target = value && checker.getContextualType(value);
  return [
    ...(value ? assertFits(tools, value, target) : []),
    ...(tools.isTemplate ? assertInputFits(tools, flagged) : []),
  ];
}

/** Lists the ways to clear an error about all the arguments of a call together. */
export function assertArgumentsFit(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { expression, arguments: values = [] } = flagged as ts.NewExpression;
  const nullable = listNullableArguments(tools, values);
  return [
    ...(nullable.length > 0 ? [nullable] : []),
    ...assertAny(tools, skipParentheses(tools, expression)),
  ];
}

/** Lists the last ways to make an input take a value: `$any()` around a whole literal, or a wider type. */
function assertInputFits(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts } = tools;
  const literals: ts.Expression[] = [];
  for (let node = flagged.parent; !ts.isStatement(node); node = node.parent) {
    if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) {
      literals.push(node);
    }
  }
  return [
    ...literals.flatMap((literal) => assertAny(tools, literal)),
    ...widenDeclaration(acceptAttributeText(tools, flagged)),
  ];
}

/** Lists the ways to clear the error of a cast that only the new flags forbid, as `null as User`. */
export function assertCastable(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const cast = ts.findAncestor(flagged, ts.isAssertionExpression);
  if (!cast || tools.isTemplate) {
    return [];
  }
  const value = skipParentheses(tools, cast.expression);
  const target = checker.getTypeFromTypeNode(cast.type);
  // With `null!` in it, a literal that lacks a member still cannot be cast.
  const isPartial =
    ts.isObjectLiteralExpression(value) &&
    target
      .getProperties()
      .some(
        ({ name, flags }) =>
          !(flags & ts.SymbolFlags.Optional) && !checker.getTypeAtLocation(value).getProperty(name),
      );
  const parts = isPartial ? undefined : listNullableParts(tools, value, target);
  return [...(parts ? [parts] : []), [{ form: 'cast', value, type: 'unknown' }]];
}

/** Lists the ways to clear "No overload matches this call", by the overload that is the nearest. */
export function assertOverloadMatches(tools: AssertionTools, flagged: ts.Node): Alternative[] {
  const { ts, checker } = tools;
  const place = includeParentheses(tools, getWholeAccess(ts, flagged));
  const call = ts.isCallOrNewExpression(place.parent)
    ? place.parent
    : ts.isCallOrNewExpression(place)
      ? place
      : undefined;
  if (!call) {
    return assertAssignable(tools, flagged);
  }
  const all = [...(call.arguments ?? [])];
  const suspects = all.includes(place as ts.Expression) ? [place as ts.Expression] : all;
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  const signatures = ts.isNewExpression(call)
    ? callee.getConstructSignatures()
    : callee.getCallSignatures();
  const [nearest] = signatures
    .map((signature) => listMisfits(tools, signature, all))
    .filter((misfits) => misfits.some(({ value }) => suspects.includes(value)))
    .map((misfits) => ({
      misfits,
      cost: misfits.reduce(
        (sum, { value, target }) => sum + (isOnlyNullable(tools, value, target) ? 1 : 10),
        0,
      ),
    }))
    .sort((a, b) => a.cost - b.cost);
  const misfit = nearest?.misfits.find(({ value }) => suspects.includes(value));
  const fallback = suspects.find((value) => assertAny(tools, value).length > 0);
  return misfit
    ? assertFits(tools, misfit.value, misfit.target)
    : fallback
      ? assertFits(tools, fallback, undefined)
      : [];
}

/** Lists the arguments that a signature does not take. If it takes too few, the list is empty. */
function listMisfits(
  tools: AssertionTools,
  { parameters, typeParameters }: ts.Signature,
  values: readonly ts.Expression[],
): { value: ts.Expression; target: ts.Type | undefined }[] {
  const { ts, checker } = tools;
  const last = parameters.at(-1)?.valueDeclaration as ts.ParameterDeclaration | undefined;
  return values.flatMap((value, index) => {
    const isRest = last?.dotDotDotToken !== undefined && index >= parameters.length - 1;
    const parameter = isRest ? parameters.at(-1) : parameters[index];
    if (!parameter || (values.length > parameters.length && !last?.dotDotDotToken)) {
      return [];
    }
    const declared = checker.getTypeOfSymbol(parameter);
    const target = (isRest ? declared.getNumberIndexType() : undefined) ?? declared;
    const type = checker.getTypeAtLocation(value);
    // The type arguments of a generic signature are not known, so only null is seen not to fit.
    if (typeParameters) {
      const takesNull = isNullable(tools, target) || target.flags & ts.TypeFlags.TypeParameter;
      return isNullable(tools, type) && !takesNull
        ? { value, target: type.getNonNullableType() }
        : [];
    }
    return isAssignable(checker, type, target) ? [] : { value, target };
  });
}

/** Whether a value would fit if it were not null or undefined, and does not fit as it is. */
function isOnlyNullable(
  tools: AssertionTools,
  value: ts.Expression,
  target: ts.Type | undefined,
): boolean {
  const { checker } = tools;
  const type = checker.getTypeAtLocation(value);
  return (
    isNullable(tools, type) &&
    (!target ||
      (!isAssignable(checker, type, target) &&
        isAssignable(checker, checker.getNonNullableType(type), target)))
  );
}

function assertFits(
  tools: AssertionTools,
  written: ts.Expression,
  target: ts.Type | undefined,
): Alternative[] {
  const value = skipParentheses(tools, written);
  const parts = listNullableParts(tools, value, target);
  const nonNull = parts && [...parts, ...listLaterNullableArguments(tools, written)];
  const members = target ? getNonNullishMembers(tools, target) : [];
  const type = target && (members.length > 0 ? target.getNonNullableType() : target);
  return [
    ...(target && isVague(tools, target) ? declareTargetAsAny(tools, written) : []),
    ...(nonNull ? [...assertAtSource(tools, value), nonNull] : []),
    ...assertStreamType(tools, value),
    ...(type && !isVague(tools, type) ? assertType(tools, value, [type]) : []),
    // As `any`, a callback would lose the types of its parameters.
    ...(tools.ts.isFunctionLike(value) && value.parameters.some((item) => !item.type)
      ? []
      : assertAny(tools, value)),
    // Not even `any` is assignable to `never`.
    ...(type && type.flags & tools.ts.TypeFlags.Never && !tools.isTemplate
      ? [[{ form: 'cast', value, type: 'never' } as const]]
      : []),
  ];
}

/**
 * Finds the parts of a value that need `!`, such as the `null` of `a ? b : null`, or the members of
 * a literal. Returns undefined if `!` is not enough.
 */
function listNullableParts(
  tools: AssertionTools,
  value: ts.Expression,
  target: ts.Type | undefined,
): ValueAssertion[] | undefined {
  const { ts, checker, isTemplate } = tools;
  const parts = (isTemplate || !target ? [] : listParts(tools, value, target)).filter(
    ([part, type]) => type && !isAssignable(checker, checker.getTypeAtLocation(part), type),
  );
  const found = parts.map(([part, type]) =>
    listNullableParts(tools, skipParentheses(tools, part), type),
  );
  if (found.length > 0 && found.every((item) => item !== undefined)) {
    return found.flat();
  }
  return isOnlyNullable(tools, value, target) && !ts.isSpreadElement(value)
    ? [{ form: 'non-null', value }]
    : undefined;
}

/** Lists the expressions that make up a value, each with the type that it must have. */
function listParts(
  { ts, checker }: AssertionTools,
  value: ts.Expression,
  target: ts.Type,
): [ts.Expression, ts.Type | undefined][] {
  if (ts.isConditionalExpression(value)) {
    return [value.whenTrue, value.whenFalse].map((branch) => [branch, target]);
  }
  if (ts.isBinaryExpression(value)) {
    return /^(\|\||\?\?)$/.test(value.operatorToken.getText()) ? [[value.right, target]] : [];
  }
  const items = ts.isArrayLiteralExpression(value)
    ? value.elements.filter((item) => !ts.isSpreadElement(item))
    : ts.isObjectLiteralExpression(value)
      ? value.properties.flatMap((item) =>
          ts.isPropertyAssignment(item)
            ? item.initializer
            : ts.isShorthandPropertyAssignment(item)
              ? item.name
              : [],
        )
      : [];
  return items.map((item) => [item, checker.getContextualType(item)]);
}

/** The compiler reports only the first bad argument of a call. This finds the others that need `!`. */
function listLaterNullableArguments(tools: AssertionTools, value: ts.Expression): ValueAssertion[] {
  const { ts, checker } = tools;
  const call = value.parent;
  if (!ts.isCallOrNewExpression(call)) {
    return [];
  }
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  const signatures = [...callee.getCallSignatures(), ...callee.getConstructSignatures()];
  const later = (call.arguments ?? []).filter((item) => item.pos > value.pos);
  return signatures.length === 1 ? listNullableArguments(tools, later) : [];
}

/** Finds the parts of some arguments that need `!` to fit their parameters. */
function listNullableArguments(
  tools: AssertionTools,
  values: readonly ts.Expression[],
): ValueAssertion[] {
  return values.flatMap((value) => {
    const target = tools.checker.getContextualType(value);
    return (target && listNullableParts(tools, skipParentheses(tools, value), target)) ?? [];
  });
}

/** For `items.push(a)` or `items = a`, makes the declaration of `items` accept any value. */
function declareTargetAsAny(tools: AssertionTools, value: ts.Expression): Alternative[] {
  const { ts } = tools;
  const { parent } = value;
  if (ts.isCallExpression(parent)) {
    const callee = skipParentheses(tools, parent.expression);
    return isAccess(ts, callee) ? declareVagueAsAny(tools, callee.expression) : [];
  }
  return ts.isBinaryExpression(parent) ? declareVagueAsAny(tools, parent.left) : [];
}

/**
 * Handles a callback that expects more than its stream promises, as in
 * `http.get(url).subscribe((user: User) => …)`. Casting the stream keeps the callback's types.
 */
function assertStreamType(tools: AssertionTools, value: ts.Expression): Alternative[] {
  const { ts, checker, isTemplate } = tools;
  const call = ts.findAncestor(
    value.parent,
    (node) => !ts.isPropertyAssignment(node) && !ts.isObjectLiteralExpression(node),
  );
  if (
    isTemplate ||
    !call ||
    !ts.isCallExpression(call) ||
    !ts.isPropertyAccessExpression(call.expression)
  ) {
    return [];
  }
  const { name, expression: stream } = call.expression;
  const [first] = call.arguments;
  const next =
    first && ts.isObjectLiteralExpression(first)
      ? first.properties
          .filter(ts.isPropertyAssignment)
          .find((item) => item.name.getText() === 'next')?.initializer
      : first;
  const callback =
    name.text === 'pipe' && next && ts.isCallExpression(next) ? next.arguments[0] : next;
  const expected =
    callback && ts.isFunctionLike(callback) ? callback.parameters[0]?.type : undefined;
  const isStream = isObservable(checker.getTypeAtLocation(stream));
  if (
    !expected ||
    (value !== first && value !== next) ||
    !(isStream ? /^(subscribe|pipe)$/ : /^then$/).test(name.text) ||
    ts.isAsExpression(skipParentheses(tools, stream))
  ) {
    return [];
  }
  const type = `${isStream ? 'Observable' : 'Promise'}<${expected.getText()}>`;
  const imports = isStream
    ? createFileImportEdits(ts, value.getSourceFile(), { name: 'Observable', from: 'rxjs' })
    : [];
  return [type, `unknown as ${type}`].map((text) => [
    { form: 'cast', value: stream, type: text, imports },
  ]);
}
