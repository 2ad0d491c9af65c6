import type * as ts from 'typescript';
import { partsOf } from '../../analysis/types';
import type { Kind } from './slots';
import type { Reader } from './term';

type Tools = Pick<Reader, 'ts' | 'checker'>;

/** Whether a type includes `null`, or `undefined`. `void` counts as `undefined`. */
export function hasKind({ ts }: Tools, type: ts.Type, kind: Kind): boolean {
  const { Null, Undefined, Void } = ts.TypeFlags;
  return partsOf(type).some(({ flags }) => flags & (kind === 'null' ? Null : Undefined | Void));
}

export function takesAnything({ ts }: Tools, { flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

export function typeArgumentsOf({ ts, checker }: Tools, type: ts.Type): readonly ts.Type[] {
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
export function isHollow(tools: Tools, type: ts.Type): boolean {
  const { ts, checker } = tools;
  const present = checker.getNonNullableType(type);
  const [element] = present.getSymbol()?.name === 'Array' ? typeArgumentsOf(tools, present) : [];
  return ((element ?? present).flags & (ts.TypeFlags.Never | ts.TypeFlags.Any)) !== 0;
}
