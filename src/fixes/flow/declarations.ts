import type * as ts from 'typescript';
import { findAngularDecorator, getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/**
 * Returns the parent of a symbol's declaration. TypeScript's types say that every node has a parent,
 * but the declaration of a module is its source file, as for `lib` in `export * as lib from './lib'`.
 */
export function getParent(declaration: ts.Node): ts.Node | undefined {
  return declaration.parent;
}

/**
 * Returns the nearest variable, member, parameter, function, class or named type that contains a
 * node. For the `string` in `name: string`, that is the property `name`.
 */
export function findEnclosingDeclaration(ts: Ts, node: ts.Node): ts.NamedDeclaration {
  const isDeclaration = (item: ts.Node): boolean =>
    ts.isVariableDeclaration(item) ||
    ts.isClassElement(item) ||
    ts.isTypeElement(item) ||
    ts.isTypeAliasDeclaration(item) ||
    ts.isInterfaceDeclaration(item) ||
    ts.isClassLike(item) ||
    (ts.isParameter(item)
      ? !ts.isTypeNode(item.parent)
      : ts.isFunctionLike(item) && !ts.isTypeNode(item));
  return (ts.findAncestor(node, isDeclaration) ?? node) as ts.NamedDeclaration;
}

/** Returns the offset of a declaration's name, which identifies it before and after edits. */
export function getNameOffset(declaration: ts.NamedDeclaration): number {
  return (declaration.name ?? declaration).getStart();
}

/** Returns the names from the top level of a file down to a declaration: `['User', 'id']`. */
export function getNamePath(ts: Ts, declaration: ts.NamedDeclaration): string[] {
  const parent = getParent(declaration);
  const outer = parent && findEnclosingDeclaration(ts, parent);
  const name = ts.isConstructorDeclaration(declaration)
    ? 'constructor'
    : getDeclarationName(declaration);
  return [...(outer ? getNamePath(ts, outer) : []), ...(name ? [name] : [])];
}

/**
 * Returns the model that a node is a public property of, or is in the type of such a property. A
 * model is an exported interface or type, or an exported class without an Angular decorator.
 */
export function findOwningModel(ts: Ts, node: ts.Node): ts.Statement | undefined {
  const member = findEnclosingDeclaration(ts, node);
  const { Export, NonPublicAccessibilityModifier, Static } = ts.ModifierFlags;
  const isPublicProperty =
    (ts.isPropertySignature(member) ||
      ts.isPropertyDeclaration(member) ||
      ts.isParameterPropertyDeclaration(member, member.parent)) &&
    !(ts.getCombinedModifierFlags(member) & (NonPublicAccessibilityModifier | Static));
  const owner = isPublicProperty ? findEnclosingDeclaration(ts, member.parent) : undefined;
  if (owner && (ts.isPropertySignature(owner) || ts.isPropertyDeclaration(owner))) {
    return findOwningModel(ts, owner);
  }
  const type = owner && ts.isConstructorDeclaration(owner) ? owner.parent : owner;
  return type &&
    (ts.isInterfaceDeclaration(type) ||
      ts.isTypeAliasDeclaration(type) ||
      (ts.isClassDeclaration(type) && !findAngularDecorator(ts, type))) &&
    ts.getCombinedModifierFlags(type) & Export
    ? type
    : undefined;
}
