import type * as ts from 'typescript';
import { KINDS, symbolAt } from './slots';
import { argumentOf, container, either, ELEMENT, type Reader, type Term, without } from './term';

/** How many levels of aliases and base types are followed. They can be recursive. */
export const MAX_DEPTH = 8;

/** Returns the `T` in `(T)`, `...T`, `readonly T` or `[...T]`, and undefined for any other type. */
export function wrappedIn({ ts }: Reader, node: ts.TypeNode): ts.TypeNode | undefined {
  return ts.isParenthesizedTypeNode(node) ||
    ts.isRestTypeNode(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
    ? node.type
    : ts.isTupleTypeNode(node) && node.elements.length === 1
      ? node.elements.find(ts.isRestTypeNode)
      : undefined;
}

/** Returns the symbol that a type reference or a base type names. */
export function namedBy(reader: Reader, node: ts.TypeNode): ts.Symbol | undefined {
  const { ts } = reader;
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
  return name && symbolAt(reader, name);
}

/** A part of a value from which a type parameter can be inferred. */
export interface Match {
  readonly term: Term;
  /** Whether the value accepts this part, as a callback does its parameter, or else provides it. */
  readonly isTaken: boolean;
}

/**
 * Finds the parts of a value that line up with a type parameter in a declared type, as the compiler
 * does to infer a type argument. For the declared type `Observable<T[]>` and a value of type
 * `Observable<User[]>`, the candidate for `T` is the term of that `User`.
 */
export function matches(
  reader: Reader,
  node: ts.TypeNode | ts.CallSignatureDeclaration | undefined,
  value: Term,
  wanted: ts.TypeParameterDeclaration,
  depth = 0,
): Match[] {
  const { ts } = reader;
  const within = (item: ts.TypeNode | undefined, term: Term): Match[] =>
    matches(reader, item, term, wanted, depth);
  const flipped = (all: readonly Match[]): Match[] =>
    all.map(({ term, isTaken }) => ({ term, isTaken: !isTaken }));
  if (node && (ts.isFunctionTypeNode(node) || ts.isCallSignatureDeclaration(node))) {
    return [
      ...within(node.type, value.at({ kind: 'result' })),
      ...node.parameters.flatMap(({ type }, index) =>
        flipped(within(type, value.at({ kind: 'parameter', index }))),
      ),
    ];
  }
  const inner = node && wrappedIn(reader, node);
  if (!node || inner || depth > MAX_DEPTH) {
    return inner ? within(inner, value) : [];
  }
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
    const taken = KINDS.filter((kind) => node.types.some((item) => item.getText() === kind));
    return node.types.flatMap((item) => within(item, without(value, taken)));
  }
  if (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) {
    return ts.isArrayTypeNode(node)
      ? within(node.elementType, value.at(ELEMENT))
      : node.elements.flatMap((item, index) => within(item, value.at({ ...ELEMENT, index })));
  }
  if (ts.isMappedTypeNode(node)) {
    // In `{ [K in keyof T]: Observable<T[K]> }`, as `combineLatest` declares it, each part of `T`
    // is inferred from the same part of the value.
    const { constraint } = node.typeParameter;
    const isOverKeys =
      constraint && ts.isTypeOperatorNode(constraint) && within(constraint.type, value).length > 0;
    const term = container((step) =>
      either(within(node.type, value.at(step)).map((item) => item.term)),
    );
    return isOverKeys ? [{ term, isTaken: false }] : [];
  }
  if (ts.isIndexedAccessTypeNode(node)) {
    return within(node.objectType, value);
  }
  const symbol = namedBy(reader, node);
  if (
    ts.isInferTypeNode(node) ? node.typeParameter === wanted : symbol?.declarations?.[0] === wanted
  ) {
    return [{ term: value, isTaken: false }];
  }
  return ((node as ts.NodeWithTypeArguments).typeArguments ?? []).flatMap((argument, index) => {
    const definition = symbol && definitionOf(reader, symbol);
    const parameter = definition?.owner.typeParameters?.[index];
    if (!definition || !parameter) {
      return symbol ? within(argument, value.at(argumentOf(symbol.name, index))) : [];
    }
    return matches(reader, definition.type, value, parameter, depth + 1).flatMap((item) =>
      item.isTaken ? flipped(within(argument, item.term)) : within(argument, item.term),
    );
  });
}

/** A declaration that gives a name to another type, and that other type. */
interface Definition {
  readonly owner: ts.TypeAliasDeclaration | ts.InterfaceDeclaration;
  readonly type: ts.TypeNode | ts.CallSignatureDeclaration;
}

/**
 * Returns the type behind a type alias, or behind an interface that only describes a function, such
 * as RxJS's `OperatorFunction`.
 */
function definitionOf({ ts, checker }: Reader, symbol: ts.Symbol): Definition | undefined {
  const [owner] = symbol.declarations ?? [];
  if (!owner || !ts.isInterfaceDeclaration(owner)) {
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    return alias && { owner: alias, type: alias.type };
  }
  const declared = checker.getDeclaredTypeOfSymbol(symbol);
  const type =
    owner.members.find(ts.isCallSignatureDeclaration) ?? owner.heritageClauses?.[0]?.types[0];
  return type && declared.getCallSignatures().length > 0 && declared.getProperties().length === 0
    ? { owner, type }
    : undefined;
}
