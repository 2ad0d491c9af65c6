import type * as ts from 'typescript';
import { findAll, nameOf } from '../../ngtsc/syntax';
import { lazy } from '../../util/collections';
import { matches, MAX_DEPTH, namedBy, wrappedIn } from './matching';
import { KINDS } from './slots';
import {
  argumentOf,
  type Bindings,
  container,
  either,
  ELEMENT,
  FIXED,
  type Reader,
  type Step,
  type Term,
  UNBOUND,
  without,
} from './term';

/**
 * Returns the term of a type that is written in the source. For `User[]`, the term has the slot of
 * the whole type, and its element part has the slot of `User`.
 */
export function written(reader: Reader, node: ts.TypeNode, bindings: Bindings): Term {
  const slot = reader.slots.of('written', node);
  const inner = lazy(() => structureOf(reader, node, bindings, 0));
  return {
    sources: (kind) => [...(slot ? [slot.cells[kind]] : []), ...inner().sources(kind)],
    receivers: (kind) => inner().receivers(kind) ?? (slot && [slot.cells[kind]]),
    at: (step) => inner().at(step),
  };
}

/** Binds the type parameters of a class or interface to the type arguments that an object has. */
export function bindingsOf({ ts }: Reader, receiver: Term): Bindings {
  return (parameter) => {
    const owner = parameter.parent;
    return ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)
      ? receiver.at(argumentOf(nameOf(owner), owner.typeParameters?.indexOf(parameter) ?? 0))
      : FIXED;
  };
}

/** Returns the term of an instance of a class or interface, including what it inherits. */
export function instanceOf(
  reader: Reader,
  declarations: readonly ts.Declaration[],
  argumentAt: (index: number) => Term,
  depth = 0,
): Term {
  const { ts } = reader;
  const owners = declarations.filter(
    (item) => ts.isClassLike(item) || ts.isInterfaceDeclaration(item),
  );
  const bindings: Bindings = (parameter) => {
    const owner = owners.find((item) => item === parameter.parent);
    return owner ? argumentAt(owner.typeParameters?.indexOf(parameter) ?? 0) : FIXED;
  };
  return container((step) => {
    const own = owners[0] && argumentOf(nameOf(owners[0]), 0);
    if (own?.kind === step.kind && own.name === step.name) {
      return argumentAt(step.kind === 'argument' ? (step.index ?? 0) : 0);
    }
    return (
      owners.map(({ members }) => memberAt(reader, members, step, bindings)).find(Boolean) ??
      owners
        .flatMap(({ heritageClauses = [] }) => [...heritageClauses].flatMap(({ types }) => types))
        .map((base) => structureOf(reader, base, bindings, depth + 1).at(step))
        .find((term) => term !== FIXED)
    );
  });
}

/** Returns the term that a step selects from a list of members, call or index signatures. */
function memberAt(
  reader: Reader,
  members: readonly (ts.ClassElement | ts.TypeElement)[],
  step: Step,
  bindings: Bindings,
): Term | undefined {
  const { ts } = reader;
  if (step.kind === 'parameter' || step.kind === 'result') {
    const signature = members.find(ts.isCallSignatureDeclaration);
    return signature && reader.ofSignature(signature, bindings).at(step);
  }
  const named = step.kind === 'member' && members.find((item) => nameOf(item) === step.name);
  const index = step.kind === 'argument' ? undefined : members.find(ts.isIndexSignatureDeclaration);
  return named
    ? reader.ofDeclaration(named, bindings)
    : index && written(reader, index.type, bindings);
}

/** Returns the term of what a type node is made of, without the slot of the node itself. */
function structureOf(reader: Reader, node: ts.TypeNode, bindings: Bindings, depth: number): Term {
  const { ts } = reader;
  const part = (item: ts.TypeNode): Term => structureOf(reader, item, bindings, depth);
  const inner = wrappedIn(reader, node);
  if (depth > MAX_DEPTH || inner) {
    return inner ? part(inner) : FIXED;
  }
  if (ts.isUnionTypeNode(node)) {
    return either(node.types.map(part));
  }
  if (ts.isIntersectionTypeNode(node)) {
    return container((step) => either(node.types.map(part)).at(step));
  }
  if (ts.isArrayTypeNode(node) || ts.isTupleTypeNode(node)) {
    const items = ts.isArrayTypeNode(node) ? [node.elementType] : node.elements;
    return container(({ kind, index }) =>
      either(
        items
          .filter((_, at) => kind === 'element' && (items.length === 1 || (index ?? at) === at))
          .map((item) => written(reader, ts.isNamedTupleMember(item) ? item.type : item, bindings)),
      ),
    );
  }
  if (ts.isFunctionTypeNode(node)) {
    return reader.ofSignature(node, bindings);
  }
  if (ts.isTypeLiteralNode(node)) {
    return container((step) => memberAt(reader, node.members, step, bindings));
  }
  if (ts.isMappedTypeNode(node)) {
    const { type } = node;
    return container((step) =>
      type && ts.isIndexedAccessTypeNode(type)
        ? part(type.objectType).at(step)
        : type && (step.kind === 'member' || step.kind === 'element')
          ? part(type)
          : undefined,
    );
  }
  if (ts.isIndexedAccessTypeNode(node)) {
    const key = reader.checker.getTypeFromTypeNode(node.indexType);
    const member = key.isStringLiteral()
      ? reader.checker.getTypeFromTypeNode(node.objectType).getProperty(key.value)
      : undefined;
    return member?.valueDeclaration
      ? reader.ofDeclaration(member.valueDeclaration, UNBOUND)
      : part(node.objectType).at(ELEMENT);
  }
  return ts.isConditionalTypeNode(node)
    ? conditional(reader, node, bindings, depth + 1)
    : reference(reader, node, bindings, depth + 1);
}

/** Returns the term of a reference to an alias, a type parameter, a class or an interface. */
function reference(reader: Reader, node: ts.TypeNode, bindings: Bindings, depth: number): Term {
  const { ts } = reader;
  const declarations = namedBy(reader, node)?.declarations ?? [];
  const argumentAt = (index: number): Term => {
    const argument = (node as ts.NodeWithTypeArguments).typeArguments?.[index];
    return argument ? written(reader, argument, bindings) : FIXED;
  };
  const parameter = declarations.find(ts.isTypeParameterDeclaration);
  const alias = declarations.find(ts.isTypeAliasDeclaration);
  if (alias) {
    const own: Bindings = (item) => argumentAt(alias.typeParameters?.indexOf(item) ?? -1);
    return structureOf(reader, alias.type, own, depth);
  }
  return parameter
    ? bindings(parameter)
    : declarations.length > 0
      ? instanceOf(reader, declarations, argumentAt, depth)
      : FIXED;
}

/**
 * Returns the union of both branches, because the checker does not reveal which branch applies.
 * `T extends X ? never : T` is taken to remove null and undefined, as `NonNullable` does.
 */
function conditional(
  reader: Reader,
  { checkType, extendsType, trueType, falseType }: ts.ConditionalTypeNode,
  bindings: Bindings,
  depth: number,
): Term {
  const { ts } = reader;
  const inferred = findAll(ts, extendsType, ts.isInferTypeNode).map((item) => item.typeParameter);
  const tested = structureOf(reader, checkType, bindings, depth);
  const inner: Bindings = (parameter) =>
    inferred.includes(parameter)
      ? either(matches(reader, extendsType, tested, parameter).map(({ term }) => term))
      : bindings(parameter);
  const otherwise = structureOf(reader, falseType, bindings, depth);
  return trueType.kind === ts.SyntaxKind.NeverKeyword
    ? without(otherwise, KINDS)
    : either([structureOf(reader, trueType, inner, depth), otherwise]);
}
