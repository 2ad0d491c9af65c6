import type * as ts from 'typescript';
import { nameOf } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** The variable, member, parameter or function that a node is a part of. */
export function declarationAround(ts: Ts, node: ts.Node): ts.NamedDeclaration {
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

/** Where a declaration is known by, in one text and in the next. */
export function offsetOf(declaration: ts.NamedDeclaration): number {
  return (declaration.name ?? declaration).getStart();
}

/** The names from a file's top level down to a declaration. */
export function pathOf(ts: Ts, declaration: ts.NamedDeclaration): string[] {
  const { parent } = declaration as { parent?: ts.Node };
  const outer = parent && declarationAround(ts, parent);
  const name = ts.isConstructorDeclaration(declaration) ? 'constructor' : nameOf(declaration);
  return [...(outer ? pathOf(ts, outer) : []), ...(name ? [name] : [])];
}
