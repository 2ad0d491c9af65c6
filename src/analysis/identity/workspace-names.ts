import type * as ts from 'typescript';
import { isName, extractTokens, ALL_TOP_LEVEL_NAMES } from '../../model/identity';
import { getOrCompute } from '../../util/collections';
import { isInNodeModules, getRelativePath } from '../../util/files/paths';
import { compareText } from '../../util/words';
import { listDeclaredNames, isAccess, getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

/** The classes and interfaces that declare a type's members. Each finding in a class needs them. */
const labelsByType = new WeakMap<ts.Type, readonly string[]>();

/**
 * Collects the names in a finding that the workspace declares, each with the names that are
 * declared next to it. The baseline uses them to recognize a finding after a rename.
 */
export class WorkspaceNameCollector {
  readonly names: Record<string, string[]> = {};

  constructor(
    private readonly ts: Ts,
    private readonly checker: ts.TypeChecker,
    private readonly workspaceRoot: string,
  ) {}

  /**
   * Records the name of a node if the workspace declares it.
   *
   * @param name The name as written in the template, if the node is generated code.
   */
  add(node: ts.Node, name = (node as ts.Identifier).text): void {
    const { ts, checker } = this;
    const found = checker.getSymbolAtLocation(node);
    const symbol =
      found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    const declaration = getSortedDeclarations(symbol).find((item) => this.isInWorkspace(item));
    if (declaration) {
      this.addWithSiblings(name, this.listSiblingNames(node, declaration));
    }
  }

  addWithSiblings(name: string, siblingNames: readonly string[]): void {
    for (const word of extractTokens(name).filter(
      (token) => isName(token) && token !== '__proto__',
    )) {
      const known = Object.hasOwn(this.names, word) ? (this.names[word] ?? []) : [];
      this.names[word] = [...new Set([...known, ...siblingNames])];
    }
  }

  /** Returns `file#Type` for a class or interface of the workspace, and nothing for other nodes. */
  private formatTypeLabel(node: ts.Node | undefined): string[] {
    const isType = node && (this.ts.isClassLike(node) || this.ts.isInterfaceDeclaration(node));
    if (!isType || !this.isInWorkspace(node)) {
      return [];
    }
    const file = getRelativePath(this.workspaceRoot, node.getSourceFile().fileName);
    return [`${file}#${getDeclarationName(node)}`];
  }

  private isInWorkspace(node: ts.Node): boolean {
    return !isInNodeModules(node.getSourceFile().fileName);
  }

  /**
   * Lists the names that are declared next to a declaration. The members of a class or interface
   * are abbreviated as `file#Type`, and all top-level names as `ALL_TOP_LEVEL_NAMES`.
   */
  private listSiblingNames(use: ts.Node, declaration: ts.Declaration): string[] {
    const { ts, checker } = this;
    const isParameterProperty = ts.isParameterPropertyDeclaration(declaration, declaration.parent);
    const owner = isParameterProperty ? declaration.parent.parent : declaration.parent;
    if (ts.isSourceFile(declaration)) {
      return [ALL_TOP_LEVEL_NAMES];
    }
    if (ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner)) {
      const receiver = isAccess(ts, use.parent) ? use.parent.expression : owner;
      const type = checker.getNonNullableType(checker.getTypeAtLocation(receiver));
      const otherLabels = getOrCompute(labelsByType, type, () => {
        const declarers = type
          .getProperties()
          .map((item) => getSortedDeclarations(item)[0]?.parent);
        return [...new Set(declarers)].flatMap((node) => this.formatTypeLabel(node)).sort();
      });
      return [...this.formatTypeLabel(owner), ...otherLabels];
    }
    const { members, properties } = owner as Partial<
      Record<'members' | 'properties', ts.NamedDeclaration[]>
    >;
    const isLocal = ts.findAncestor(owner, (node) => ts.isFunctionLike(node) || ts.isBlock(node));
    return (
      (members ?? properties)?.map(getDeclarationName) ??
      (isLocal ? listLocalsInScope(ts, use) : [ALL_TOP_LEVEL_NAMES])
    );
  }
}

/**
 * Returns a symbol's declarations sorted by file and position. For a property of a union, the
 * checker's own order depends on which member of the union it happened to see first.
 */
function getSortedDeclarations(symbol: ts.Symbol | undefined): ts.Declaration[] {
  return [...(symbol?.declarations ?? [])].sort(
    (a, b) => compareText(a.getSourceFile().fileName, b.getSourceFile().fileName) || a.pos - b.pos,
  );
}

/** Lists the parameters and local variables that are in scope at a node. */
function listLocalsInScope(ts: Ts, use: ts.Node): string[] {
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
    names.push(...declarations.flatMap((item) => listDeclaredNames(ts, item)));
  }
  return names;
}
