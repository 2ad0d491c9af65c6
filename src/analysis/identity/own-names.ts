import type * as ts from 'typescript';
import { isName, tokensOf, TOP_LEVEL } from '../../model/identity';
import { isInNodeModules, relativePath } from '../../util/files/paths';
import { compareText } from '../../util/words';
import { declaredNames, isAccess, nameOf } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** Collects the names that the workspace declares, each with what is declared beside it. */
export class OwnNames {
  readonly names: Record<string, string[]> = {};

  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
    private readonly workspaceRoot: string,
  ) {}

  /** @param name The name as it is written, where the node is generated code. */
  add(node: ts.Node, name = (node as ts.Identifier).text): void {
    const { ts, checker } = this;
    const found = checker.getSymbolAtLocation(node);
    const symbol =
      found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    const declaration = inOrder(symbol).find((item) => this.isOwn(item));
    if (declaration) {
      this.note(name, this.besides(node, declaration));
    }
  }

  note(name: string, besides: readonly string[]): void {
    for (const word of tokensOf(name).filter((token) => isName(token) && token !== '__proto__')) {
      const known = Object.hasOwn(this.names, word) ? (this.names[word] ?? []) : [];
      this.names[word] = [...new Set([...known, ...besides])];
    }
  }

  private isOwn(node: ts.Node): boolean {
    return !isInNodeModules(node.getSourceFile().fileName);
  }

  private besides(use: ts.Node, declaration: ts.Declaration): string[] {
    const { ts, checker } = this;
    const isParameterProperty = ts.isParameterPropertyDeclaration(declaration, declaration.parent);
    const owner = isParameterProperty ? declaration.parent.parent : declaration.parent;
    if (ts.isSourceFile(declaration)) {
      return [TOP_LEVEL];
    }
    if (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) {
      const receiver = isAccess(ts, use.parent) ? use.parent.expression : owner;
      const properties = checker
        .getNonNullableType(checker.getTypeAtLocation(receiver))
        .getProperties();
      const labelOf = (node: ts.Node | undefined): string[] =>
        node && (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) && this.isOwn(node)
          ? [`${relativePath(this.workspaceRoot, node.getSourceFile().fileName)}#${nameOf(node)}`]
          : [];
      const others = properties.flatMap((property) => labelOf(inOrder(property)[0]?.parent));
      return [...labelOf(owner), ...[...new Set(others)].sort()];
    }
    const { members, properties } = owner as Partial<
      Record<'members' | 'properties', ts.NamedDeclaration[]>
    >;
    const isLocal = ts.findAncestor(owner, (node) => ts.isFunctionLike(node) || ts.isBlock(node));
    return (members ?? properties)?.map(nameOf) ?? (isLocal ? localsAt(ts, use) : [TOP_LEVEL]);
  }
}

/** Those of a union's property come in the order in which the checker happened to meet its members. */
function inOrder(symbol: ts.Symbol | undefined): ts.Declaration[] {
  return [...(symbol?.declarations ?? [])].sort(
    (a, b) => compareText(a.getSourceFile().fileName, b.getSourceFile().fileName) || a.pos - b.pos,
  );
}

/** The parameters and variables that are in scope at a node. */
function localsAt(ts: Ts, use: ts.Node): string[] {
  const names: string[] = [];
  for (let node = use; !ts.isSourceFile(node); node = node.parent) {
    const { initializer } = node as Partial<ts.ForOfStatement>;
    const declarations = ts.isFunctionLike(node)
      ? node.parameters
      : initializer && ts.isVariableDeclarationList(initializer)
        ? initializer.declarations
        : ts.isBlock(node)
          ? node.statements
          : [];
    names.push(...declarations.flatMap((item) => declaredNames(ts, item)));
  }
  return names;
}
