import type * as ts from 'typescript';
import { findAll, getDeclarationName } from '../../ngtsc/syntax';
import { computeLazily, getOrCompute } from '../../util/collections';
import {
  findInferenceCandidates,
  MAX_DEPTH,
  getReferencedSymbol,
  unwrapTypeNode,
} from './type-inference';
import { NULLISH_KINDS } from './slots';
import {
  getTypeArgumentStep,
  type TypeBindings,
  createContainerTerm,
  createUnionTerm,
  ELEMENT_STEP,
  UNCHANGEABLE,
  type TermReader,
  type TypeStep,
  type TypeTerm,
  NO_BINDINGS,
  excludeKinds,
} from './term';

/**
 * Returns the term of a type that is written in the source. For `User[]`, the term has the slot of
 * the whole type, and its element part has the slot of `User`.
 */
export function getWrittenTypeTerm(
  reader: TermReader,
  node: ts.TypeNode,
  bindings: TypeBindings,
): TypeTerm {
  const slot = reader.slots.getSlot('written', node);
  const getStructure = computeLazily(() => getStructureTerm(reader, node, bindings, 0));
  return {
    getSources: (kind) => [
      ...(slot ? [slot.changes[kind]] : []),
      ...getStructure().getSources(kind),
    ],
    getReceivers: (kind) => getStructure().getReceivers(kind) ?? (slot && [slot.changes[kind]]),
    getPart: (step) => getStructure().getPart(step),
  };
}

/** Binds the type parameters of a class or interface to the type arguments that an object has. */
export function createBindings({ ts }: TermReader, receiver: TypeTerm): TypeBindings {
  return (parameter) => {
    const owner = parameter.parent;
    return ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)
      ? receiver.getPart(
          getTypeArgumentStep(
            getDeclarationName(owner),
            owner.typeParameters?.indexOf(parameter) ?? 0,
          ),
        )
      : UNCHANGEABLE;
  };
}

/** Returns the term of an instance of a class or interface, including what it inherits. */
export function createInstanceTerm(
  reader: TermReader,
  declarations: readonly ts.Declaration[],
  getTypeArgument: (index: number) => TypeTerm,
  depth = 0,
): TypeTerm {
  const { ts } = reader;
  const owners = declarations.filter(
    (item) => ts.isClassLike(item) || ts.isInterfaceDeclaration(item),
  );
  const bindings: TypeBindings = (parameter) => {
    const owner = owners.find((item) => item === parameter.parent);
    return owner ? getTypeArgument(owner.typeParameters?.indexOf(parameter) ?? 0) : UNCHANGEABLE;
  };
  return createContainerTerm((step) => {
    const ownArgumentStep = owners[0] && getTypeArgumentStep(getDeclarationName(owners[0]), 0);
    if (ownArgumentStep?.kind === step.kind && ownArgumentStep.name === step.name) {
      return getTypeArgument(step.kind === 'argument' ? (step.index ?? 0) : 0);
    }
    return (
      owners.map(({ members }) => findMemberTerm(reader, members, step, bindings)).find(Boolean) ??
      owners
        .flatMap(({ heritageClauses = [] }) => [...heritageClauses].flatMap(({ types }) => types))
        .map((base) => getStructureTerm(reader, base, bindings, depth + 1).getPart(step))
        .find((term) => term !== UNCHANGEABLE)
    );
  });
}

/** Returns the term that a step selects from a list of members, call or index signatures. */
function findMemberTerm(
  reader: TermReader,
  members: readonly (ts.ClassElement | ts.TypeElement)[],
  step: TypeStep,
  bindings: TypeBindings,
): TypeTerm | undefined {
  const { ts } = reader;
  if (step.kind === 'parameter' || step.kind === 'result') {
    const signature = members.find(ts.isCallSignatureDeclaration);
    return signature && reader.getSignatureTerm(signature, bindings).getPart(step);
  }
  const named =
    step.kind === 'member' && members.find((item) => getDeclarationName(item) === step.name);
  const index = step.kind === 'argument' ? undefined : members.find(ts.isIndexSignatureDeclaration);
  return named
    ? reader.getDeclarationTerm(named, bindings)
    : index && getWrittenTypeTerm(reader, index.type, bindings);
}

const nonLiteralMembers = new WeakMap<ts.UnionTypeNode, readonly ts.TypeNode[]>();

/** Returns the term of what a type node is made of, without the slot of the node itself. */
function getStructureTerm(
  reader: TermReader,
  node: ts.TypeNode,
  bindings: TypeBindings,
  depth: number,
): TypeTerm {
  const { ts } = reader;
  const getNestedTerm = (item: ts.TypeNode): TypeTerm =>
    getStructureTerm(reader, item, bindings, depth);
  const inner = unwrapTypeNode(reader, node);
  if (depth > MAX_DEPTH || inner) {
    return inner ? getNestedTerm(inner) : UNCHANGEABLE;
  }
  if (ts.isUnionTypeNode(node)) {
    // A library's union of names, such as those of its icons, can have thousands of literals.
    const members = getOrCompute(nonLiteralMembers, node, () =>
      node.types.filter((item) => !ts.isLiteralTypeNode(item)),
    );
    return createUnionTerm(members.map(getNestedTerm));
  }
  if (ts.isIntersectionTypeNode(node)) {
    return createContainerTerm((step) =>
      createUnionTerm(node.types.map(getNestedTerm)).getPart(step),
    );
  }
  if (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) {
    const items = ts.isArrayTypeNode(node) ? [node.elementType] : node.elements;
    return createContainerTerm(({ kind, index }) =>
      createUnionTerm(
        items
          .filter(
            (_, position) =>
              kind === 'element' && (items.length === 1 || (index ?? position) === position),
          )
          .map((item) =>
            getWrittenTypeTerm(reader, ts.isNamedTupleMember(item) ? item.type : item, bindings),
          ),
      ),
    );
  }
  if (ts.isFunctionTypeNode(node)) {
    return reader.getSignatureTerm(node, bindings);
  }
  if (ts.isTypeLiteralNode(node)) {
    return createContainerTerm((step) => findMemberTerm(reader, node.members, step, bindings));
  }
  if (ts.isMappedTypeNode(node)) {
    const { type } = node;
    return createContainerTerm((step) =>
      type && ts.isIndexedAccessTypeNode(type)
        ? getNestedTerm(type.objectType).getPart(step)
        : type && (step.kind === 'member' || step.kind === 'element')
          ? getNestedTerm(type)
          : undefined,
    );
  }
  if (ts.isIndexedAccessTypeNode(node)) {
    const key = reader.checker.getTypeFromTypeNode(node.indexType);
    const member = key.isStringLiteral()
      ? reader.checker.getTypeFromTypeNode(node.objectType).getProperty(key.value)
      : undefined;
    return member?.valueDeclaration
      ? reader.getDeclarationTerm(member.valueDeclaration, NO_BINDINGS)
      : getNestedTerm(node.objectType).getPart(ELEMENT_STEP);
  }
  return ts.isConditionalTypeNode(node)
    ? getConditionalTypeTerm(reader, node, bindings, depth + 1)
    : getTypeReferenceTerm(reader, node, bindings, depth + 1);
}

/** Returns the term of a reference to an alias, a type parameter, a class or an interface. */
function getTypeReferenceTerm(
  reader: TermReader,
  node: ts.TypeNode,
  bindings: TypeBindings,
  depth: number,
): TypeTerm {
  const { ts } = reader;
  const declarations = getReferencedSymbol(reader, node)?.declarations ?? [];
  const getTypeArgument = (index: number): TypeTerm => {
    const argument = (node as ts.NodeWithTypeArguments).typeArguments?.[index];
    return argument ? getWrittenTypeTerm(reader, argument, bindings) : UNCHANGEABLE;
  };
  const parameter = declarations.find(ts.isTypeParameterDeclaration);
  const alias = declarations.find(ts.isTypeAliasDeclaration);
  if (alias) {
    const aliasBindings: TypeBindings = (item) =>
      getTypeArgument(alias.typeParameters?.indexOf(item) ?? -1);
    return getStructureTerm(reader, alias.type, aliasBindings, depth);
  }
  return parameter
    ? bindings(parameter)
    : declarations.length > 0
      ? createInstanceTerm(reader, declarations, getTypeArgument, depth)
      : UNCHANGEABLE;
}

/**
 * Returns the union of both branches, because the checker does not reveal which branch applies.
 * `T extends X ? never : T` is taken to remove null and undefined, as `NonNullable` does.
 */
function getConditionalTypeTerm(
  reader: TermReader,
  { checkType, extendsType, trueType, falseType }: ts.ConditionalTypeNode,
  bindings: TypeBindings,
  depth: number,
): TypeTerm {
  const { ts } = reader;
  const inferParameters = findAll(ts, extendsType, ts.isInferTypeNode).map(
    (item) => item.typeParameter,
  );
  const tested = getStructureTerm(reader, checkType, bindings, depth);
  const trueBranchBindings: TypeBindings = (parameter) =>
    inferParameters.includes(parameter)
      ? createUnionTerm(
          findInferenceCandidates(reader, extendsType, tested, parameter).map(({ term }) => term),
        )
      : bindings(parameter);
  const falseBranch = getStructureTerm(reader, falseType, bindings, depth);
  return trueType.kind === ts.SyntaxKind.NeverKeyword
    ? excludeKinds(falseBranch, NULLISH_KINDS)
    : createUnionTerm([getStructureTerm(reader, trueType, trueBranchBindings, depth), falseBranch]);
}
