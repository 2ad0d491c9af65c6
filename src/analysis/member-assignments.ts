import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression, Read } from '../model/template-nodes';
import { descendantsOf, getParentSkippingParentheses } from '../model/template-walk';
import { groupBy, getOrCompute } from '../util/collections';
import {
  findAll,
  isAccess,
  isWrapper,
  getMetadataProperty,
  getDeclarationName,
  unwrapExpression,
} from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/** The uses of a component's property, matched by name, in its source file and its template. */
export interface MemberUses {
  readonly declaration: ts.PropertyDeclaration;
  readonly inSource: readonly ts.PropertyAccessExpression[];
  readonly inTemplate: readonly Read[];
}

const readsByName = new WeakMap<object, Map<string, Read[]>>();
const accessesByName = new WeakMap<ts.SourceFile, Map<string, ts.PropertyAccessExpression[]>>();
const exposesThisByClass = new WeakMap<ts.ClassDeclaration, boolean>();

/**
 * Finds the uses of the component property that a template expression reads. Returns undefined
 * unless only the component itself is meant to set the property: a base class, a parent's binding,
 * a decorator or `Object.assign` could set it in a way that this analysis cannot see.
 */
export function findUsesOfReadMember(
  node: Expression,
  context: TemplateContext,
): MemberUses | undefined {
  const declaration =
    node.kind === 'read' && node.operands.length === 0
      ? context.symbolOf(node)?.valueDeclaration
      : undefined;
  return findUsesOfMember(declaration, context);
}

/** Works like `findUsesOfReadMember`, but starts from the declaration of the property. */
export function findUsesOfMember(
  declaration: ts.Node | undefined,
  context: TemplateContext,
): MemberUses | undefined {
  const { ts, component, roots } = context;
  if (!declaration || !ts.isPropertyDeclaration(declaration) || declaration.parent !== component) {
    return undefined;
  }
  const name = getDeclarationName(declaration);
  const mayBeSetExternally =
    (ts.getDecorators(declaration)?.length ?? 0) > 0 ||
    getMetadataProperty(ts, component, 'inputs')?.getText().includes(name) ||
    getOrCompute(exposesThisByClass, component, () => exposesThis(ts, component));
  const file = component.getSourceFile();
  const accesses = getOrCompute(accessesByName, file, () =>
    groupBy(findAll(ts, file, ts.isPropertyAccessExpression), (access) => access.name.text),
  );
  const reads = getOrCompute(readsByName, roots, () =>
    groupBy(
      descendantsOf(roots).filter((item) => item.kind === 'read'),
      (item) => item.name,
    ),
  );
  return mayBeSetExternally
    ? undefined
    : {
        declaration,
        inSource: accesses.get(name) ?? [],
        inTemplate: (reads.get(name) ?? []).filter(({ operands }) => operands.length === 0),
      };
}

/** Whether a class contains `this[key]`, or hands `this` to code that could set any property. */
export function exposesThis(ts: Ts, owner: ts.ClassDeclaration): boolean {
  const isOwnFunction = (node: ts.Expression): boolean =>
    startsWithThis(ts, node) || ts.isFunctionLike(unwrapExpression(ts, node));
  return findAll(
    ts,
    owner,
    (node): node is ts.Expression => node.kind === ts.SyntaxKind.ThisKeyword,
  ).some((node) => {
    const consumer = findConsumer(ts, node);
    const isBound =
      ts.isCallExpression(consumer) &&
      ts.isPropertyAccessExpression(consumer.expression) &&
      /^(bind|call|apply)$/.test(consumer.expression.name.text) &&
      isOwnFunction(consumer.expression.expression);
    const isDestructured = ts.isVariableDeclaration(consumer) && !ts.isIdentifier(consumer.name);
    return !ts.isPropertyAccessExpression(consumer) && !isBound && !isDestructured;
  });
}

/** Whether a chain of accesses and calls starts with `this`, as `this.a.b().c` does. */
export function startsWithThis(ts: Ts, expression: ts.Expression): boolean {
  const node = unwrapExpression(ts, expression);
  return isAccess(ts, node) || ts.isCallExpression(node)
    ? startsWithThis(ts, node.expression)
    : node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Returns the parent of an expression, skipping parentheses, `!`, `as` and `satisfies`. */
function findConsumer(ts: Ts, node: ts.Node): ts.Node {
  return isWrapper(ts, node.parent) ? findConsumer(ts, node.parent) : node.parent;
}

/**
 * Lists what a use of a variable or a property writes to it: nothing for a read, the assigned
 * expression, or undefined for a value that no expression gives.
 */
export function listWrittenValues(ts: Ts, use: ts.Node): (ts.Expression | undefined)[] {
  const consumer = findConsumer(ts, use);
  const holdsUse = ({ pos, end }: ts.Node): boolean => pos <= use.pos && use.end <= end;
  if (ts.isBinaryExpression(consumer)) {
    return isAssignment(ts, consumer) && holdsUse(consumer.left) ? [consumer.right] : [];
  }
  const isPartOfPattern =
    ts.isObjectLiteralExpression(consumer) ||
    ts.isArrayLiteralExpression(consumer) ||
    ts.isPropertyAssignment(consumer) ||
    ts.isShorthandPropertyAssignment(consumer) ||
    ts.isSpreadElement(consumer) ||
    ts.isSpreadAssignment(consumer);
  const isWritten = isPartOfPattern
    ? listWrittenValues(ts, consumer).length > 0
    : ts.isForOfStatement(consumer) || ts.isForInStatement(consumer)
      ? holdsUse(consumer.initializer)
      : ts.isPrefixUnaryExpression(consumer) || ts.isPostfixUnaryExpression(consumer)
        ? [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(consumer.operator)
        : ts.isDeleteExpression(consumer);
  return isWritten ? [undefined] : [];
}

/**
 * Returns every expression that is assigned to a property, including its initializer. Returns
 * undefined if a value is unknown: the template sets the property, or the code destructures into
 * it, increments it, deletes it or makes it a loop's variable.
 */
export function findAssignedValues(
  { declaration, inSource, inTemplate }: MemberUses,
  context: TemplateContext,
): ts.Expression[] | undefined {
  const values = inSource.flatMap((access) => listWrittenValues(context.ts, access));
  const allValues = declaration.initializer ? [declaration.initializer, ...values] : values;
  return allValues.every((value) => value !== undefined) &&
    !inTemplate.some((read) => isAssignedInTemplate(read, context))
    ? allValues
    : undefined;
}

/** Whether a class writes to its own property of this name. */
export function isAssignedInClass(ts: Ts, owner: ts.ClassDeclaration, name: string): boolean {
  return findAll(ts, owner, ts.isPropertyAccessExpression).some(
    (access) =>
      access.name.text === name &&
      startsWithThis(ts, access) &&
      !isAccess(ts, access.expression) &&
      listWrittenValues(ts, access).length > 0,
  );
}

/** Whether a name in a template is the target of a two-way binding or an assignment. */
export function isAssignedInTemplate(
  read: Read,
  context: Pick<TemplateContext, 'textOf'>,
): boolean {
  const consumer = getParentSkippingParentheses(read);
  return consumer.kind === 'attribute'
    ? /^(\[\(|bindon-)/.test(context.textOf(consumer))
    : consumer.kind === 'binary' &&
        /^[^=!<>]*=$/.test(consumer.operator) &&
        consumer.operands[0] === read;
}

/**
 * Returns the initializer of the component property that a template expression reads, if nothing
 * else assigns to the property.
 */
export function findConstantInitializer(
  node: Expression,
  context: TemplateContext,
): ts.Expression | undefined {
  const member = findUsesOfReadMember(node, context);
  return member && findAssignedValues(member, context)?.length === 1
    ? member.declaration.initializer
    : undefined;
}

/** Whether a member's class contains `this[key] = …`, which can set it to a value of any type. */
export function mayBeSetByComputedKey(ts: Ts, symbol: ts.Symbol | undefined): boolean {
  const owner = symbol?.valueDeclaration?.parent;
  return (
    owner !== undefined &&
    ts.isClassLike(owner) &&
    findAll(ts, owner, ts.isElementAccessExpression).some(
      (node) =>
        unwrapExpression(ts, node.expression).kind === ts.SyntaxKind.ThisKeyword &&
        listWrittenValues(ts, node).length > 0,
    )
  );
}

function isAssignment(ts: Ts, { operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}
