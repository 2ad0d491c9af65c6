import type * as ts from 'typescript';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { type FlowStep, getFlowStepBefore } from '../../ngtsc/private-api/control-flow';
import { isNullable, isAnyUnknownOrGeneric } from '../../analysis/types';
import { isAccess } from '../../ngtsc/syntax';
import { includesKind } from './type-queries';
import { type SlotChange, type NullishKind, resolveSymbol } from './slots';
import type { TermReader, TypeTerm } from './term';

/**
 * Narrows the term of a reference, as the compiler would if the declared type were wider. In
 * `if (user) { user.name; }`, adding `null` to the type of `user` does not affect the second
 * `user`.
 *
 * The checker can only narrow the types as they are today, so this walks the binder's control flow
 * graph itself.
 */
export function narrowTerm(
  reader: TermReader,
  reference: ts.Expression,
  declaredTerm: TypeTerm,
): TypeTerm {
  return {
    ...declaredTerm,
    getSources: (kind) => {
      const declaredSources = declaredTerm.getSources(kind);
      return declaredSources.length > 0
        ? findReachingSources(reader, reference, kind, declaredSources)
        : declaredSources;
    },
  };
}

/**
 * Returns the slot changes that would let `kind` (null or undefined) reach a reference. It walks the
 * control flow backwards. A condition that rules `kind` out ends a path with no change, and an
 * assignment ends it with the changes that would let the assigned value be `kind`.
 *
 * @param declared The changes that would add `kind` to the declared type. They are the result if
 * some path ends in neither way.
 */
function findReachingSources(
  reader: TermReader,
  reference: ts.Expression,
  kind: NullishKind,
  declared: readonly SlotChange[],
): readonly SlotChange[] {
  const { ts, checker } = reader;
  const key = getReferenceKey(reader, reference);
  const start = getFlowStepBefore(reference);
  if (key === undefined || !start) {
    return declared;
  }
  const found = new Set<SlotChange>();
  const steps = new Set<FlowStep>([start]);
  for (const step of steps) {
    const { assigned, condition, isTrue = false, enclosing } = step;
    const target = assigned && getReferenceKey(reader, assigned);
    const value = assigned && target === key ? getAssignedValue(reader, assigned) : undefined;
    if (value) {
      const type = checker.getTypeAtLocation(value);
      const targetType = checker.getTypeAtLocation(assigned as ts.Node).getNonNullableType();
      // Assigning a value that is nullish, too vague or not assignable does not narrow.
      if (
        isAnyUnknownOrGeneric(reader, type) ||
        includesKind(reader, type, kind) ||
        !isAssignable(checker, type.getNonNullableType(), targetType)
      ) {
        return declared;
      }
      reader
        .getExpressionTerm(value)
        .getSources(kind)
        .forEach((change) => found.add(change));
    } else if (
      target !== undefined &&
      key.startsWith(target) &&
      (key[target.length] ?? '.') === '.'
    ) {
      // `n += 1` always leaves a value. Nothing is known about a loop variable, or about `a.b`
      // after an assignment to `a`.
      if (target !== key || !(assigned && isUpdatedInPlace(reader, assigned))) {
        return declared;
      }
    } else if (!(condition && conditionExcludesKind(reader, condition, isTrue, key, kind))) {
      const declaration =
        enclosing &&
        ts.isIdentifier(reference) &&
        resolveSymbol(reader, reference)?.valueDeclaration;
      // For a variable from outside a function expression, continue before that function.
      const isCaptured =
        declaration && (declaration.pos < enclosing.pos || declaration.pos >= enclosing.end);
      const before = isCaptured
        ? [getFlowStepBefore(enclosing) ?? []].flat()
        : step.listPreviousSteps();
      if (before.length === 0) {
        return declared;
      }
      before.forEach((item) => steps.add(item));
    }
  }
  return [...found];
}

/** Returns the value that an initializer, `=`, `??=` or `||=` assigns to a target. */
function getAssignedValue({ ts }: TermReader, assigned: ts.Node): ts.Expression | undefined {
  const { parent } = assigned;
  const { EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken } = ts.SyntaxKind;
  return ts.isVariableDeclaration(assigned)
    ? assigned.initializer
    : ts.isBinaryExpression(parent) &&
        [EqualsToken, QuestionQuestionEqualsToken, BarBarEqualsToken].includes(
          parent.operatorToken.kind,
        )
      ? parent.right
      : undefined;
}

/** Whether an assignment target is updated in place, as in `n += 1` or `n++`. */
function isUpdatedInPlace({ ts }: TermReader, { parent }: ts.Node): boolean {
  return (
    ts.isBinaryExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPostfixUnaryExpression(parent)
  );
}

function skipParenthesesAndNonNull({ ts }: TermReader, node: ts.Node): ts.Node {
  let inner = node;
  while (ts.isParenthesizedExpression(inner) || ts.isNonNullExpression(inner)) {
    inner = inner.expression;
  }
  return inner;
}

const referenceKeys = new WeakMap<ts.Node, string | undefined>();

/**
 * Returns a key such as `this.user.name`, which is equal for two expressions that the compiler
 * narrows as the same reference. Returns undefined for an expression that cannot be narrowed.
 */
function getReferenceKey(reader: TermReader, node: ts.Node): string | undefined {
  if (!referenceKeys.has(node)) {
    referenceKeys.set(node, computeReferenceKey(reader, node));
  }
  return referenceKeys.get(node);
}

function computeReferenceKey(reader: TermReader, wrapped: ts.Node): string | undefined {
  const { ts } = reader;
  const node = skipParenthesesAndNonNull(reader, wrapped);
  if (isAccess(ts, node)) {
    const name =
      'name' in node ? node.name : skipParenthesesAndNonNull(reader, node.argumentExpression);
    const owner = getReferenceKey(reader, node.expression);
    const { text } = name as { text?: string };
    return owner === undefined || text === undefined ? undefined : `${owner}.${text}`;
  }
  return ts.isIdentifier(node)
    ? node.text
    : ts.isVariableDeclaration(node) || ts.isBindingElement(node)
      ? getReferenceKey(reader, node.name)
      : node.kind === ts.SyntaxKind.ThisKeyword
        ? 'this'
        : undefined;
}

/**
 * Whether the outcome of a condition proves that a reference is not null (or not undefined). For
 * example, `user !== null` being true rules out `null` for the key `user`.
 */
export function conditionExcludesKind(
  reader: TermReader,
  test: ts.Node,
  isTrue: boolean,
  key: string,
  kind: NullishKind,
): boolean {
  const { ts, checker } = reader;
  const { SyntaxKind } = ts;
  const node = skipParenthesesAndNonNull(reader, test);
  const isReference = (item: ts.Node): boolean => getReferenceKey(reader, item) === key;
  const isOptionalChainOnReference = (wrapped: ts.Node): boolean => {
    const item = skipParenthesesAndNonNull(reader, wrapped);
    return (
      ts.isOptionalChain(item) &&
      (isReference(item.expression) || isOptionalChainOnReference(item.expression))
    );
  };
  if (isReference(node) || isOptionalChainOnReference(node)) {
    return isTrue;
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
    return conditionExcludesKind(reader, node.operand, !isTrue, key, kind);
  }
  if (ts.isCallExpression(node)) {
    const signature = node.arguments.some(isReference)
      ? checker.getResolvedSignature(node)
      : undefined;
    const type = signature && checker.getTypePredicateOfSignature(signature)?.type;
    return type !== undefined && includesKind(reader, type, kind) !== isTrue;
  }
  if (!ts.isBinaryExpression(node)) {
    return false;
  }
  const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
  if (operator === (isTrue ? '&&' : '||')) {
    return [node.left, node.right].some((side) =>
      conditionExcludesKind(reader, side, isTrue, key, kind),
    );
  }
  if (operator === 'instanceof' || operator === '=') {
    return isTrue && (isReference(node.left) || isOptionalChainOnReference(node.left));
  }
  const isEqual = operator.startsWith('=') === isTrue;
  const comparisonExcludesKind = (wrapped: ts.Node, other: ts.Node): boolean => {
    const side = skipParenthesesAndNonNull(reader, wrapped);
    if (ts.isTypeOfExpression(side)) {
      const { text } = skipParenthesesAndNonNull(reader, other) as { text?: string };
      const isOfKind = text === (kind === 'null' ? 'object' : kind);
      return isReference(side.expression) && isEqual !== isOfKind;
    }
    if (!isReference(side) && !isOptionalChainOnReference(side)) {
      return false;
    }
    const type = checker.getTypeAtLocation(other);
    const isNullOrUndefined = (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
    // `== null` and `!= null` (two characters) cover both kinds. `===` and `!==` cover only one.
    return isEqual
      ? !isNullable(reader, type) && !isAnyUnknownOrGeneric(reader, type)
      : isNullOrUndefined &&
          (operator.length === 2 ||
            includesKind(reader, type, isReference(side) ? kind : 'undefined'));
  };
  return (
    /^[=!]==?$/.test(operator) &&
    (comparisonExcludesKind(node.left, node.right) || comparisonExcludesKind(node.right, node.left))
  );
}
