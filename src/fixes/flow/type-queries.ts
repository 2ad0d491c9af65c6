import type * as ts from 'typescript';
import { getUnionMembers } from '../../analysis/types';
import type { NullishKind } from './slots';
import type { TermReader } from './term';

type TypeQueryTools = Pick<TermReader, 'ts' | 'checker'>;

/** Whether a type includes `null`, or `undefined`. `void` counts as `undefined`. */
export function includesKind({ ts }: TypeQueryTools, type: ts.Type, kind: NullishKind): boolean {
  const { Null, Undefined, Void } = ts.TypeFlags;
  return getUnionMembers(type).some(
    ({ flags }) => flags & (kind === 'null' ? Null : Undefined | Void),
  );
}

export function isAnyOrUnknown({ ts }: TypeQueryTools, { flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

export function getOwnTypeArguments(
  { ts, checker }: TypeQueryTools,
  type: ts.Type,
): readonly ts.Type[] {
  const { objectFlags, target } = type as ts.TypeReference;
  // The checker appends the `this` type to the type arguments of a class, so cut that off.
  return type.flags & ts.TypeFlags.Object && objectFlags & ts.ObjectFlags.Reference
    ? checker
        .getTypeArguments(type as ts.TypeReference)
        .slice(0, target.typeParameters?.length ?? 0)
    : [];
}

/**
 * Whether a type says nothing about the values that will be stored later. That is true of `any`,
 * and of the types of the initializers `null`, `undefined` and `[]`.
 */
export function isUninformative(tools: TypeQueryTools, type: ts.Type): boolean {
  const { ts, checker } = tools;
  const nonNullable = checker.getNonNullableType(type);
  const [element] =
    nonNullable.getSymbol()?.name === 'Array' ? getOwnTypeArguments(tools, nonNullable) : [];
  return ((element ?? nonNullable).flags & (ts.TypeFlags.Never | ts.TypeFlags.Any)) !== 0;
}
