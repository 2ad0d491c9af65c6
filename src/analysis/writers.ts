import type * as ts from 'typescript';
import type { TemplateContext } from '../model/check';
import type { Expression, Read } from '../model/template-nodes';
import { descendantsOf, userOf } from '../model/template-walk';
import { groupBy, remembered } from '../util/collections';
import { findAll, isWrapper, metadataProperty, nameOf, unwrapped } from '../ngtsc/syntax';
import type { Ts } from '../ngtsc/toolchain';

/** The uses of a member in its class's file and in the template. */
export interface MemberUses {
  readonly declaration: ts.PropertyDeclaration;
  readonly inSource: readonly ts.PropertyAccessExpression[];
  readonly inTemplate: readonly Read[];
}

const readsByName = new WeakMap<object, Map<string, Read[]>>();
const accessesByName = new WeakMap<ts.SourceFile, Map<string, ts.PropertyAccessExpression[]>>();
const exposed = new WeakMap<ts.ClassDeclaration, boolean>();

/**
 * The uses of the member that an expression names, where no one but the component is meant to set
 * it. A base class, a parent's binding, a decorator or `Object.assign` could set it out of sight.
 */
export function ownMemberOf(node: Expression, context: TemplateContext): MemberUses | undefined {
  const declaration =
    node.kind === 'read' && node.operands.length === 0
      ? context.symbolOf(node)?.valueDeclaration
      : undefined;
  return usesOfMember(declaration, context);
}

/** As `ownMemberOf`, from the member's declaration. */
export function usesOfMember(
  declaration: ts.Node | undefined,
  context: TemplateContext,
): MemberUses | undefined {
  const { ts, component, roots } = context;
  if (!declaration || !ts.isPropertyDeclaration(declaration) || declaration.parent !== component) {
    return undefined;
  }
  const name = nameOf(declaration);
  const isOpen =
    (ts.getDecorators(declaration)?.length ?? 0) > 0 ||
    metadataProperty(ts, component, 'inputs')?.getText().includes(name) ||
    remembered(exposed, component, () => exposesThis(ts, component));
  const file = component.getSourceFile();
  const accesses = remembered(accessesByName, file, () =>
    groupBy(findAll(ts, file, ts.isPropertyAccessExpression), (access) => access.name.text),
  );
  const reads = remembered(readsByName, roots, () =>
    groupBy(
      descendantsOf(roots).filter((item) => item.kind === 'read'),
      (item) => item.name,
    ),
  );
  return isOpen
    ? undefined
    : {
        declaration,
        inSource: accesses.get(name) ?? [],
        inTemplate: (reads.get(name) ?? []).filter(({ operands }) => operands.length === 0),
      };
}

/** Whether a class has a `this[key]`, or hands `this` to a function. */
function exposesThis(ts: Ts, owner: ts.ClassDeclaration): boolean {
  const isThis = (item: ts.Expression | undefined): boolean =>
    item !== undefined && unwrapped(ts, item).kind === ts.SyntaxKind.ThisKeyword;
  const exposes = (node: ts.Node): boolean =>
    (ts.isElementAccessExpression(node) && isThis(node.expression)) ||
    (ts.isCallExpression(node) &&
      isThis(node.arguments[0]) &&
      !/\.(bind|call|apply)$/.test(node.expression.getText())) ||
    ts.forEachChild(node, exposes) === true;
  return exposes(owner);
}

/** Every value that such a member is given, or `undefined` where one cannot be seen. */
export function valuesOf(
  { declaration, inSource, inTemplate }: MemberUses,
  context: TemplateContext,
): ts.Expression[] | undefined {
  const { ts } = context;
  const values = inSource.flatMap((access) => {
    const user = ts.findAncestor(access.parent, (node) => !isWrapper(ts, node)) ?? access.parent;
    const isTarget =
      ts.isBinaryExpression(user) && unwrapped(ts, user.left) === access && isAssignment(ts, user);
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
      ? [user.right]
      : isDestructured || ts.isDeleteExpression(user)
        ? [undefined]
        : [];
  });
  const all = declaration.initializer ? [declaration.initializer, ...values] : values;
  return all.every((value) => value !== undefined) &&
    !inTemplate.some((read) => isWritten(read, context))
    ? all
    : undefined;
}

/** Whether a template sets what a read names, by a two-way binding or an assignment. */
export function isWritten(read: Read, context: Pick<TemplateContext, 'textOf'>): boolean {
  const user = userOf(read);
  return user.kind === 'attribute'
    ? /^(\[\(|bindon-)/.test(context.textOf(user))
    : user.kind === 'binary' && /^[^=!<>]*=$/.test(user.operator) && user.operands[0] === read;
}

/** The initializer of the member that an expression names, where nothing else ever sets it. */
export function onlyValueOf(node: Expression, context: TemplateContext): ts.Expression | undefined {
  const member = ownMemberOf(node, context);
  return member && valuesOf(member, context)?.length === 1
    ? member.declaration.initializer
    : undefined;
}

/** Whether a member's class has a `this[key] = …`, which can set it to a value of any type. */
export function isSetByKey(ts: Ts, symbol: ts.Symbol | undefined): boolean {
  const owner = symbol?.valueDeclaration?.parent;
  return (
    owner !== undefined &&
    ts.isClassLike(owner) &&
    findAll(ts, owner, ts.isBinaryExpression).some(
      (node) =>
        isAssignment(ts, node) &&
        ts.isElementAccessExpression(node.left) &&
        unwrapped(ts, node.left.expression).kind === ts.SyntaxKind.ThisKeyword,
    )
  );
}

function isAssignment(ts: Ts, { operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}
