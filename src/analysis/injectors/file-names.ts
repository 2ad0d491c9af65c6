import type * as ts from 'typescript';
import type { ImportedName, ModuleLinks } from '../../model/code-summary';
import { hasModifier, listDeclaredNames, unwrapExpression } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

export const CORE = '@angular/core';

/** The top-level names of one module: what it imports, declares and exports. */
export class FileNames {
  readonly imports = new Map<string, ImportedName>();
  /** The names that `read` has returned, or that are exported. */
  readonly usedNames = new Set<string>();
  private readonly exports = new Map<string, string>();
  private readonly exportsAll: string[] = [];

  /** @param resolve Returns the path for a specifier of a source file, and otherwise the specifier. */
  constructor(
    private readonly ts: Ts,
    statements: readonly ts.Statement[],
    private readonly declared: ReadonlySet<string>,
    private readonly resolve: (specifier: string) => string = (specifier) => specifier,
  ) {
    for (const node of statements) {
      if (ts.isImportDeclaration(node)) {
        this.addImport(node);
      } else if (ts.isExportDeclaration(node)) {
        this.addExport(node);
      } else if (ts.isExportAssignment(node)) {
        this.exports.set('default', 'default');
      } else if (hasModifier(ts, node, ts.SyntaxKind.DefaultKeyword)) {
        this.exports.set('default', listDeclaredNames(ts, node)[0] ?? 'default');
      } else if (hasModifier(ts, node, ts.SyntaxKind.ExportKeyword) && !isType(ts, node)) {
        listDeclaredNames(ts, node).forEach((name) => this.exports.set(name, name));
      }
    }
    this.exports.forEach((name) => this.usedNames.add(name));
  }

  /** Returns the exports, and the imports that have been used. */
  toLinks(): ModuleLinks {
    return {
      imports: Object.fromEntries([...this.imports].filter(([name]) => this.usedNames.has(name))),
      exports: Object.fromEntries(this.exports),
      exportsAll: this.exportsAll,
    };
  }

  /**
   * Returns the dotted name that an expression refers to, if it starts with a top-level name. The
   * module of an `import()` gets a name too.
   */
  read(expression: ts.Node): string | undefined {
    const { ts } = this;
    const node = unwrapExpression(ts, expression as ts.Expression);
    if (ts.isIdentifier(node)) {
      const isTopLevel = this.declared.has(node.text) || this.imports.has(node.text);
      return isTopLevel ? this.use(node.text) : undefined;
    }
    if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) {
      const [left, right] = 'left' in node ? [node.left, node.right] : [node.expression, node.name];
      const owner = this.read(left);
      return owner && `${owner}.${(right as ts.Identifier).text}`;
    }
    return ts.isAwaitExpression(node)
      ? this.read(node.expression)
      : ts.isCallExpression(node)
        ? this.readLazyName(node)
        : undefined;
  }

  /** Returns the name under which a package exports what an expression refers to. */
  getImportedName(node: ts.Node, from = CORE): string | undefined {
    const { ts } = this;
    const owner = ts.isPropertyAccessExpression(node) ? node.expression : node;
    const [source, name] = (ts.isIdentifier(owner) && this.imports.get(owner.text)) || [];
    const member = ts.isPropertyAccessExpression(node) ? node.name.text : undefined;
    return source !== from ? undefined : name === '*' ? member : member ? undefined : name;
  }

  /** Reads `import('./a')`, `import('./a').then((m) => m.A)` and `forwardRef(() => A)`. */
  private readLazyName(call: ts.CallExpression): string | undefined {
    const { ts } = this;
    const { expression: callee } = call;
    const [first] = call.arguments;
    if (callee.kind === ts.SyntaxKind.ImportKeyword) {
      const isLiteral = first && ts.isStringLiteralLike(first);
      return isLiteral ? this.use(this.addHiddenImport(first.text, '*')) : undefined;
    }
    const result = first && ts.isFunctionLike(first) ? getOnlyResult(ts, first) : undefined;
    if (!result || this.getImportedName(callee) === 'forwardRef') {
      return result && this.read(result);
    }
    const picksExport =
      ts.isPropertyAccessExpression(callee) &&
      callee.name.text === 'then' &&
      ts.isCallExpression(callee.expression) &&
      callee.expression.expression.kind === ts.SyntaxKind.ImportKeyword &&
      ts.isPropertyAccessExpression(result) &&
      ts.isIdentifier(result.expression);
    const module = picksExport ? this.read(callee.expression) : undefined;
    return picksExport && module ? `${module}.${result.name.text}` : undefined;
  }

  private use(name: string): string {
    this.usedNames.add(name);
    return name;
  }

  /** Gives a local name to an import that has none. */
  private addHiddenImport(specifier: string, name: string): string {
    const local = `#${specifier.replaceAll('.', ':')}#${name}`;
    this.imports.set(local, [this.resolve(specifier), name]);
    return local;
  }

  private addImport({ importClause, moduleSpecifier }: ts.ImportDeclaration): void {
    const from = this.resolve((moduleSpecifier as ts.StringLiteral).text);
    const { name, namedBindings: bindings } = importClause ?? {};
    if (name) {
      this.imports.set(name.text, [from, 'default']);
    }
    if (bindings && this.ts.isNamespaceImport(bindings)) {
      this.imports.set(bindings.name.text, [from, '*']);
    } else {
      bindings?.elements.forEach((item) =>
        this.imports.set(item.name.text, [from, (item.propertyName ?? item.name).text]),
      );
    }
  }

  private addExport({ exportClause: clause, moduleSpecifier }: ts.ExportDeclaration): void {
    const specifier = (moduleSpecifier as ts.StringLiteral | undefined)?.text;
    const add = (exported: string, name: string): void =>
      void this.exports.set(exported, specifier ? this.addHiddenImport(specifier, name) : name);
    if (!clause) {
      this.exportsAll.push(this.resolve(specifier ?? ''));
    } else if (this.ts.isNamespaceExport(clause)) {
      add(clause.name.text, '*');
    } else {
      clause.elements.forEach((item) => add(item.name.text, (item.propertyName ?? item.name).text));
    }
  }
}

export function isType(ts: Ts, node: ts.Node): boolean {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** Returns what a function returns, if its body is nothing but that. */
export function getOnlyResult(ts: Ts, node: ts.SignatureDeclaration): ts.Expression | undefined {
  const { body } = node as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) {
    return body && unwrapExpression(ts, body);
  }
  const [only, second] = body.statements;
  const result = only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
  return result && unwrapExpression(ts, result);
}
