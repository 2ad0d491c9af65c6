import type * as ts from 'typescript';
import { isAssignable } from '../ngtsc/private-api/checker';
import { getDeclarationName } from '../ngtsc/syntax';
import {
  isAnyUnknownOrGeneric,
  getNonNullishMembers,
  getPropertyType,
  type TypeTools,
} from './types';

/**
 * Whether two types have no value in common, ignoring null and undefined. Two object types never
 * count as disjoint: a literal without a contextual type is inferred wider than its author meant,
 * and a mock is narrower than the type that it replaces.
 */
export function areDisjoint(tools: TypeTools, source: ts.Type, target: ts.Type): boolean {
  const { ts, checker } = tools;
  const [sources, targets] = [
    getNonNullishMembers(tools, source),
    getNonNullishMembers(tools, target),
  ];
  const isObject = ({ flags }: ts.Type): boolean =>
    (flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.NonPrimitive)) !== 0;
  const mayOverlap = (a: ts.Type, b: ts.Type): boolean =>
    (isObject(a) && isObject(b)) || isAssignable(checker, a, b) || isAssignable(checker, b, a);
  return (
    sources.length > 0 &&
    targets.length > 0 &&
    !isAnyUnknownOrGeneric(tools, source) &&
    !isAnyUnknownOrGeneric(tools, target) &&
    !sources.some((a) => targets.some((b) => mayOverlap(a, b)))
  );
}

/**
 * Finds the part of a value that cannot have the type that `target` requires. Looks inside object
 * and array literals.
 */
export function findTypeMismatch(
  tools: TypeTools,
  value: ts.Expression,
  target: ts.Type,
): { at: ts.Expression; found: string; needed: string } | undefined {
  const { ts, checker } = tools;
  const type = checker.getTypeAtLocation(value);
  if (areDisjoint(tools, type, target)) {
    return { at: value, found: checker.typeToString(type), needed: checker.typeToString(target) };
  }
  const [targetMember, ...otherMembers] = getNonNullishMembers(tools, target);
  const parts: [ts.Expression, ts.Type | undefined][] =
    !targetMember || otherMembers.length > 0
      ? []
      : ts.isObjectLiteralExpression(value)
        ? value.properties
            .filter(ts.isPropertyAssignment)
            .map((item) => [
              item.initializer,
              getPropertyType(tools, targetMember, getDeclarationName(item)),
            ])
        : ts.isArrayLiteralExpression(value)
          ? value.elements
              .filter((item) => !ts.isSpreadElement(item))
              .map((item) => [item, targetMember.getNumberIndexType()])
          : [];
  return parts
    .map(([part, needed]) => needed && findTypeMismatch(tools, part, needed))
    .find(Boolean);
}
