import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression, Read } from '../model/template-nodes';
import { descendantsOf, getParentSkippingParentheses } from '../model/template-walk';
import { groupBy, getOrCompute } from '../util/collections';
import {
  findAll,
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

/** Whether a class contains `this[key]`, or passes `this` as the first argument of a call. */
function exposesThis(ts: Ts, owner: ts.ClassDeclaration): boolean {
  const isThis = (item: ts.Expression | undefined): boolean =>
    item !== undefined && unwrapExpression(ts, item).kind === ts.SyntaxKind.ThisKeyword;
  const exposes = (node: ts.Node): boolean =>
    (ts.isElementAccessExpression(node) && isThis(node.expression)) ||
    (ts.isCallExpression(node) &&
      isThis(node.arguments[0]) &&
      !/\.(bind|call|apply)$/.test(node.expression.getText())) ||
    ts.forEachChild(node, exposes) === true;
  return exposes(owner);
}

/**
 * Returns every expression that is assigned to a property, including its initializer. Returns
 * undefined if a value is unknown: the template sets the property, or the code destructures into it
 * or deletes it.
 */
export function findAssignedValues(
  { declaration, inSource, inTemplate }: MemberUses,
  context: TemplateContext,
): ts.Expression[] | undefined {
  const { ts } = context;
  const values = inSource.flatMap((access) => {
    const consumer =
      ts.findAncestor(access.parent, (node) => !isWrapper(ts, node)) ?? access.parent;
    const isTarget =
      ts.isBinaryExpression(consumer) &&
      unwrapExpression(ts, consumer.left) === access &&
      isAssignment(ts, consumer);
    const pattern = ts.findAncestor(
      access,
      (node) =>
        !(
          ts.isObjectLiteralExpression(node.parent) ||
          ts.isArrayLiteralExpression(node.parent) ||
          ts.isPropertyAssignment(node.parent)
        ),
    );
    const isDestructured =
      !isTarget &&
      pattern &&
      (ts.isObjectLiteralExpression(pattern) || ts.isArrayLiteralExpression(pattern)) &&
      ts.isBinaryExpression(pattern.parent) &&
      pattern.parent.left === pattern;
    return isTarget
      ? [consumer.right]
      : isDestructured || ts.isDeleteExpression(consumer)
        ? [undefined]
        : [];
  });
  const allValues = declaration.initializer ? [declaration.initializer, ...values] : values;
  return allValues.every((value) => value !== undefined) &&
    !inTemplate.some((read) => isAssignedInTemplate(read, context))
    ? allValues
    : undefined;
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
    findAll(ts, owner, ts.isBinaryExpression).some(
      (node) =>
        isAssignment(ts, node) &&
        ts.isElementAccessExpression(node.left) &&
        unwrapExpression(ts, node.left.expression).kind === ts.SyntaxKind.ThisKeyword,
    )
  );
}

function isAssignment(ts: Ts, { operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}
