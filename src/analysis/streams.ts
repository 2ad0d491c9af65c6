import type * as ts from 'typescript';
import { getImportedName, unwrapExpression } from '../ngtsc/syntax';
import { listReturnedValues } from './returned-values';
import { getPropertyType, type TypeTools } from './types';

/** How many members, calls and operators are followed. */
const MAX_DEPTH = 8;

/** Whether a type is a `BehaviorSubject`, which gives each new subscriber its current value. */
export function isBehaviorSubject(tools: TypeTools, type: ts.Type): boolean {
  return getPropertyType(tools, type, 'getValue') !== undefined;
}

/**
 * Whether the observable in a field or behind a getter may emit as soon as it is subscribed to,
 * because it is made from a `BehaviorSubject`, from `of` or with `startWith`.
 */
export function mayEmitAtOnce(tools: TypeTools, member: ts.Symbol | undefined, depth = 0): boolean {
  const { ts, checker } = tools;
  return (member?.declarations ?? []).some((declaration) => {
    const { initializer } = declaration as { initializer?: ts.Expression };
    const values = ts.isGetAccessor(declaration)
      ? listReturnedValues(ts, checker.getSignatureFromDeclaration(declaration))
      : [initializer ?? []].flat();
    return values.some((value) => isImmediateSource(tools, value, depth));
  });
}

function isImmediateSource(tools: TypeTools, expression: ts.Expression, depth: number): boolean {
  const { ts, checker } = tools;
  const node = unwrapExpression(ts, expression);
  // When in doubt it may, so that a check stays silent.
  if (depth > MAX_DEPTH || isBehaviorSubject(tools, checker.getTypeAtLocation(node))) {
    return true;
  }
  if (!ts.isCallExpression(node)) {
    return mayEmitAtOnce(tools, checker.getSymbolAtLocation(node), depth + 1);
  }
  const callee = node.expression;
  const name = getImportedName(ts, callee, 'rxjs') ?? getImportedName(ts, callee, 'rxjs/operators');
  const isDerived =
    ts.isPropertyAccessExpression(callee) && /^(pipe|asObservable)$/.test(callee.name.text);
  const sources = isDerived
    ? [callee.expression, ...node.arguments]
    : listReturnedValues(ts, checker.getResolvedSignature(node));
  return (
    name === 'of' ||
    name === 'startWith' ||
    sources.some((source) => isImmediateSource(tools, source, depth + 1))
  );
}
