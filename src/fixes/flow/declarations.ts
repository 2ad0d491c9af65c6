import type * as ts from 'typescript';
import { getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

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
  const { parent } = declaration as { parent?: ts.Node };
  const outer = parent && findEnclosingDeclaration(ts, parent);
  const name = ts.isConstructorDeclaration(declaration)
    ? 'constructor'
    : getDeclarationName(declaration);
  return [...(outer ? getNamePath(ts, outer) : []), ...(name ? [name] : [])];
}
