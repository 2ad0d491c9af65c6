import type * as ts from 'typescript';
import { NULLISH_KINDS, resolveSymbol } from './slots';
import {
  getTypeArgumentStep,
  createContainerTerm,
  createUnionTerm,
  ELEMENT_STEP,
  type TermReader,
  type TypeTerm,
  excludeKinds,
} from './term';

/** How many levels of aliases and base types are followed. They can be recursive. */
export const MAX_DEPTH = 8;

/** Returns the `T` in `(T)`, `...T`, `readonly T` or `[...T]`, and undefined for any other type. */
export function unwrapTypeNode({ ts }: TermReader, node: ts.TypeNode): ts.TypeNode | undefined {
  return ts.isParenthesizedTypeNode(node) ||
    ts.isRestTypeNode(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword)
    ? node.type
    : ts.isTupleTypeNode(node) && node.elements.length === 1
      ? node.elements.find(ts.isRestTypeNode)
      : undefined;
}

/** Returns the symbol that a type reference or a base type names. */
export function getReferencedSymbol(reader: TermReader, node: ts.TypeNode): ts.Symbol | undefined {
  const { ts } = reader;
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
  return name && resolveSymbol(reader, name);
}

/** A part of a value from which a type parameter can be inferred. */
export interface InferenceCandidate {
  readonly term: TypeTerm;
  /** Whether the value accepts this part, as a callback does its parameter, or else provides it. */
  readonly isContravariant: boolean;
}

/**
 * Finds the parts of a value that line up with a type parameter in a declared type, as the compiler
 * does to infer a type argument. For the declared type `Observable<T[]>` and a value of type
 * `Observable<User[]>`, the candidate for `T` is the term of that `User`.
 */
export function findInferenceCandidates(
  reader: TermReader,
  node: ts.TypeNode | ts.CallSignatureDeclaration | undefined,
  value: TypeTerm,
  typeParameter: ts.TypeParameterDeclaration,
  depth = 0,
): InferenceCandidate[] {
  const { ts } = reader;
  const findInPart = (item: ts.TypeNode | undefined, term: TypeTerm): InferenceCandidate[] =>
    findInferenceCandidates(reader, item, term, typeParameter, depth);
  const flipVariance = (candidates: readonly InferenceCandidate[]): InferenceCandidate[] =>
    candidates.map(({ term, isContravariant }) => ({ term, isContravariant: !isContravariant }));
  if (node && (ts.isFunctionTypeNode(node) || ts.isCallSignatureDeclaration(node))) {
    return [
      ...findInPart(node.type, value.getPart({ kind: 'result' })),
      ...node.parameters.flatMap(({ type }, index) =>
        flipVariance(findInPart(type, value.getPart({ kind: 'parameter', index }))),
      ),
    ];
  }
  const inner = node && unwrapTypeNode(reader, node);
  if (!node || inner || depth > MAX_DEPTH) {
    return inner ? findInPart(inner, value) : [];
  }
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
    const declaredKinds = NULLISH_KINDS.filter((kind) =>
      node.types.some((item) => item.getText() === kind),
    );
    return node.types.flatMap((item) => findInPart(item, excludeKinds(value, declaredKinds)));
  }
  if (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) {
    return ts.isArrayTypeNode(node)
      ? findInPart(node.elementType, value.getPart(ELEMENT_STEP))
      : node.elements.flatMap((item, index) =>
          findInPart(item, value.getPart({ ...ELEMENT_STEP, index })),
        );
  }
  if (ts.isMappedTypeNode(node)) {
    // In `{ [K in keyof T]: Observable<T[K]> }`, as `combineLatest` declares it, each part of `T`
    // is inferred from the same part of the value.
    const { constraint } = node.typeParameter;
    const isOverKeys =
      constraint &&
      ts.isTypeOperatorNode(constraint) &&
      findInPart(constraint.type, value).length > 0;
    const term = createContainerTerm((step) =>
      createUnionTerm(findInPart(node.type, value.getPart(step)).map((item) => item.term)),
    );
    return isOverKeys ? [{ term, isContravariant: false }] : [];
  }
  if (ts.isIndexedAccessTypeNode(node)) {
    return findInPart(node.objectType, value);
  }
  const symbol = getReferencedSymbol(reader, node);
  if (
    ts.isInferTypeNode(node)
      ? node.typeParameter === typeParameter
      : symbol?.declarations?.[0] === typeParameter
  ) {
    return [{ term: value, isContravariant: false }];
  }
  return ((node as ts.NodeWithTypeArguments).typeArguments ?? []).flatMap((argument, index) => {
    const definition = symbol && findDefinition(reader, symbol);
    const parameter = definition?.owner.typeParameters?.[index];
    if (!definition || !parameter) {
      return symbol
        ? findInPart(argument, value.getPart(getTypeArgumentStep(symbol.name, index)))
        : [];
    }
    return findInferenceCandidates(reader, definition.type, value, parameter, depth + 1).flatMap(
      (item) =>
        item.isContravariant
          ? flipVariance(findInPart(argument, item.term))
          : findInPart(argument, item.term),
    );
  });
}

/** A declaration that gives a name to another type, and that other type. */
interface TypeDefinition {
  readonly owner: ts.TypeAliasDeclaration | ts.InterfaceDeclaration;
  readonly type: ts.TypeNode | ts.CallSignatureDeclaration;
}

/**
 * Returns the type behind a type alias, or behind an interface that only describes a function, such
 * as RxJS's `OperatorFunction`.
 */
function findDefinition(
  { ts, checker }: TermReader,
  symbol: ts.Symbol,
): TypeDefinition | undefined {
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
