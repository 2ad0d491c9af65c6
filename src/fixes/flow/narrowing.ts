import type * as ts from 'typescript';
import { isAssignable } from '../../ngtsc/private-api/checker';
import { type FlowStep, flowBefore } from '../../ngtsc/private-api/control-flow';
import { isNullable, isOpen } from '../../analysis/types';
import { isAccess } from '../../ngtsc/syntax';
import { hasKind } from './kinds';
import { type Cell, type Kind, symbolAt } from './slots';
import type { Reader, Term } from './term';

/**
 * Narrows the term of a reference, as the compiler would if the declared type were wider. In
 * `if (user) { user.name; }`, adding `null` to the type of `user` does not affect the second
 * `user`.
 *
 * The checker can only narrow the types as they are today, so this walks the binder's control flow
 * graph itself.
 */
export function narrowed(reader: Reader, reference: ts.Expression, declared: Term): Term {
  return {
    ...declared,
    sources: (kind) => {
      const all = declared.sources(kind);
      return all.length > 0 ? reaching(reader, reference, kind, all) : all;
    },
  };
}

/**
 * Walks the control flow backwards from a reference, and returns the changes that could make it
 * nullish there. A path ends at a condition that rules the kind out, or at an assignment, which
 * adds the sources of the assigned value. If a path ends in any other way, returns `declared`.
 */
function reaching(
  reader: Reader,
  reference: ts.Expression,
  kind: Kind,
  declared: readonly Cell[],
): readonly Cell[] {
  const { ts, checker } = reader;
  const key = keyOf(reader, reference);
  const start = flowBefore(reference);
  if (key === undefined || !start) {
    return declared;
  }
  const found = new Set<Cell>();
  const steps = new Set<FlowStep>([start]);
  for (const step of steps) {
    const { assigned, condition, isTrue = false, enclosing } = step;
    const target = assigned && keyOf(reader, assigned);
    const value = assigned && target === key ? valueOf(reader, assigned) : undefined;
    if (value) {
      const type = checker.getTypeAtLocation(value);
      const held = checker.getTypeAtLocation(assigned as ts.Node).getNonNullableType();
      // Assigning a value that is nullish, too vague or not assignable does not narrow.
      if (
        isOpen(reader, type) ||
        hasKind(reader, type, kind) ||
        !isAssignable(checker, type.getNonNullableType(), held)
      ) {
        return declared;
      }
      reader
        .ofExpression(value)
        .sources(kind)
        .forEach((cell) => found.add(cell));
    } else if (
      target !== undefined &&
      key.startsWith(target) &&
      (key[target.length] ?? '.') === '.'
    ) {
      // `n += 1` always leaves a value. Nothing is known about a loop variable, or about `a.b`
      // after an assignment to `a`.
      if (target !== key || !(assigned && isUpdated(reader, assigned))) {
        return declared;
      }
    } else if (!(condition && excludes(reader, condition, isTrue, key, kind))) {
      const declaration =
        enclosing && ts.isIdentifier(reference) && symbolAt(reader, reference)?.valueDeclaration;
      // For a variable from outside a function expression, continue before that function.
      const isCaptured =
        declaration && (declaration.pos < enclosing.pos || declaration.pos >= enclosing.end);
      const before = isCaptured ? [flowBefore(enclosing) ?? []].flat() : step.before();
      if (before.length === 0) {
        return declared;
      }
      before.forEach((item) => steps.add(item));
    }
  }
  return [...found];
}

/** Returns the value that an initializer, `=`, `??=` or `||=` assigns to a target. */
function valueOf({ ts }: Reader, assigned: ts.Node): ts.Expression | undefined {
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
function isUpdated({ ts }: Reader, { parent }: ts.Node): boolean {
  return (
    ts.isBinaryExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isPostfixUnaryExpression(parent)
  );
}

function bare({ ts }: Reader, node: ts.Node): ts.Node {
  let inner = node;
  while (ts.isParenthesizedExpression(inner) || ts.isNonNullExpression(inner)) {
    inner = inner.expression;
  }
  return inner;
}

const keys = new WeakMap<ts.Node, string | undefined>();

/**
 * Returns a key such as `this.user.name`, which is equal for two expressions that the compiler
 * narrows as the same reference. Returns undefined for an expression that cannot be narrowed.
 */
function keyOf(reader: Reader, node: ts.Node): string | undefined {
  if (!keys.has(node)) {
    keys.set(node, pathTo(reader, node));
  }
  return keys.get(node);
}

function pathTo(reader: Reader, wrapped: ts.Node): string | undefined {
  const { ts } = reader;
  const node = bare(reader, wrapped);
  if (isAccess(ts, node)) {
    const name = 'name' in node ? node.name : bare(reader, node.argumentExpression);
    const owner = keyOf(reader, node.expression);
    const { text } = name as { text?: string };
    return owner === undefined || text === undefined ? undefined : `${owner}.${text}`;
  }
  return ts.isIdentifier(node)
    ? node.text
    : ts.isVariableDeclaration(node) || ts.isBindingElement(node)
      ? keyOf(reader, node.name)
      : node.kind === ts.SyntaxKind.ThisKeyword
        ? 'this'
        : undefined;
}

/**
 * Whether the outcome of a condition proves that a reference is not null (or not undefined). For
 * example, `user !== null` being true rules out `null` for the key `user`.
 */
export function excludes(
  reader: Reader,
  test: ts.Node,
  isTrue: boolean,
  key: string,
  kind: Kind,
): boolean {
  const { ts, checker } = reader;
  const { SyntaxKind } = ts;
  const node = bare(reader, test);
  const isIt = (item: ts.Node): boolean => keyOf(reader, item) === key;
  const isChainOn = (wrapped: ts.Node): boolean => {
    const item = bare(reader, wrapped);
    return ts.isOptionalChain(item) && (isIt(item.expression) || isChainOn(item.expression));
  };
  if (isIt(node) || isChainOn(node)) {
    return isTrue;
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
    return excludes(reader, node.operand, !isTrue, key, kind);
  }
  if (ts.isCallExpression(node)) {
    const signature = node.arguments.some(isIt) ? checker.getResolvedSignature(node) : undefined;
    const type = signature && checker.getTypePredicateOfSignature(signature)?.type;
    return type !== undefined && hasKind(reader, type, kind) !== isTrue;
  }
  if (!ts.isBinaryExpression(node)) {
    return false;
  }
  const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
  if (operator === (isTrue ? '&&' : '||')) {
    return [node.left, node.right].some((side) => excludes(reader, side, isTrue, key, kind));
  }
  if (operator === 'instanceof' || operator === '=') {
    return isTrue && (isIt(node.left) || isChainOn(node.left));
  }
  const isEqual = operator.startsWith('=') === isTrue;
  const compares = (wrapped: ts.Node, other: ts.Node): boolean => {
    const side = bare(reader, wrapped);
    if (ts.isTypeOfExpression(side)) {
      const { text } = bare(reader, other) as { text?: string };
      const isOfKind = text === (kind === 'null' ? 'object' : kind);
      return isIt(side.expression) && isEqual !== isOfKind;
    }
    if (!isIt(side) && !isChainOn(side)) {
      return false;
    }
    const type = checker.getTypeAtLocation(other);
    const isUnit = (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
    // `== null` and `!= null` (two characters) cover both kinds. `===` and `!==` cover only one.
    return isEqual
      ? !isNullable(reader, type) && !isOpen(reader, type)
      : isUnit && (operator.length === 2 || hasKind(reader, type, isIt(side) ? kind : 'undefined'));
  };
  return (
    /^[=!]==?$/.test(operator) &&
    (compares(node.left, node.right) || compares(node.right, node.left))
  );
}
