import type * as ts from 'typescript';
import type { SourceContext } from '../../model/check';

type Tools = Pick<SourceContext, 'ts' | 'checker'>;

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isNullish({ ts }: Tools, type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;
}

/** The members of a union other than null and undefined. */
export function presentParts(tools: Tools, type: ts.Type): ts.Type[] {
  return partsOf(type).filter((part) => !isNullish(tools, part));
}

export function isNullable(tools: Tools, type: ts.Type): boolean {
  return partsOf(type).some((part) => isNullish(tools, part));
}

/** `any`, `unknown` or a type parameter: a type that proves nothing. */
export function isOpen({ ts }: Tools, type: ts.Type): boolean {
  return partsOf(type).some(
    ({ flags }) => flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable),
  );
}

export function propertyType({ checker }: Tools, type: ts.Type, name: string): ts.Type | undefined {
  const property = checker.getNonNullableType(type).getProperty(name);
  return property && checker.getTypeOfSymbol(property);
}

export function isObservable(type: ts.Type): boolean {
  return type.getProperty('subscribe') !== undefined && type.getProperty('pipe') !== undefined;
}

export function isInPackage(node: ts.Node, name = ''): boolean {
  return node.getSourceFile().fileName.includes(`/node_modules/${name}`);
}
