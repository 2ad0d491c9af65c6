import type * as ts from 'typescript';
import type { SourceContext } from '../model/check';

export type TypeTools = Pick<SourceContext, 'ts' | 'checker'>;

/** Returns the members of a union, or the type itself if it is not a union. */
export function getUnionMembers(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isNullish({ ts }: TypeTools, type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;
}

/** Returns the members of a union other than `null`, `undefined` and `void`. */
export function getNonNullishMembers(tools: TypeTools, type: ts.Type): ts.Type[] {
  return getUnionMembers(type).filter((part) => !isNullish(tools, part));
}

export function isNullable(tools: TypeTools, type: ts.Type): boolean {
  return getUnionMembers(type).some((part) => isNullish(tools, part));
}

/**
 * Whether a type is or includes `any`, `unknown` or a type parameter, so that a check can conclude
 * nothing from it.
 */
export function isAnyUnknownOrGeneric({ ts }: TypeTools, type: ts.Type): boolean {
  return getUnionMembers(type).some(
    ({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable),
  );
}

export function getPropertyType(
  { checker }: TypeTools,
  type: ts.Type,
  name: string,
): ts.Type | undefined {
  const property = checker.getNonNullableType(type).getProperty(name);
  return property && checker.getTypeOfSymbol(property);
}

export function isObservable(type: ts.Type): boolean {
  return type.getProperty('subscribe') !== undefined && type.getProperty('pipe') !== undefined;
}

/** Whether a node is in node_modules. `name` limits that to packages that start with it. */
export function isInPackage(node: ts.Node, name = ''): boolean {
  return node.getSourceFile().fileName.includes(`/node_modules/${name}`);
}

export function isPromise(type: ts.Type): boolean {
  return type.getProperty('then') !== undefined && type.getProperty('catch') !== undefined;
}

/** Returns a type argument of a generic type, such as the `T` of `Name<T>`. */
export function getTypeArgument(
  { ts, checker }: TypeTools,
  type: ts.Type,
  index = 0,
): ts.Type | undefined {
  const isReference =
    type.flags & ts.TypeFlags.Object &&
    (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as ts.TypeReference)[index] : undefined;
}

/** Returns the type that can be assigned to a member. For a setter, that is its parameter type. */
export function getWriteType({ ts, checker }: TypeTools, member: ts.Symbol): ts.Type {
  const parameter = member.declarations?.find(ts.isSetAccessor)?.parameters[0];
  return parameter ? checker.getTypeAtLocation(parameter) : checker.getTypeOfSymbol(member);
}
