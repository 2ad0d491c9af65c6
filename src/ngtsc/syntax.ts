import type * as ts from 'typescript';
import { getOrCompute } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { findLastIndexByStart, type FileSpan } from './span';
import type { Ts } from './toolchain';

/** Finds the deepest node that covers a span. */
export function findCoveringNode(ts: Ts, { file, start, end }: FileSpan): ts.Node {
  const keepIfCovering = (node: ts.Node | undefined): ts.Node | undefined =>
    node && node.pos <= start && start < node.end && end <= node.end ? node : undefined;
  const findCoveringChild = (nodes: readonly ts.Node[]): ts.Node | undefined =>
    keepIfCovering(nodes[findLastIndexByStart(nodes, start, ({ pos }) => pos)]);
  let deepest: ts.Node = file;
  for (let child; (child = ts.forEachChild(deepest, keepIfCovering, findCoveringChild));) {
    deepest = child;
  }
  return deepest;
}

/** Finds all nodes that pass a test, in `root` and its descendants. */
export function findAll<T extends ts.Node>(
  ts: Ts,
  root: ts.Node,
  test: (node: ts.Node) => node is T,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) {
      found.push(node);
    }
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

const decoratedClassCache = new WeakMap<ts.SourceFile, readonly ts.ClassDeclaration[]>();

/** Lists the classes of a file that have a decorator, including nested classes. */
export function listDecoratedClasses(ts: Ts, file: ts.SourceFile): readonly ts.ClassDeclaration[] {
  return getOrCompute(decoratedClassCache, file, () =>
    file.isDeclarationFile || !file.text.includes('@')
      ? []
      : findAll(ts, file, ts.isClassDeclaration).filter((node) => ts.getDecorators(node)?.length),
  );
}

/** Whether a node only wraps an expression: parentheses, `!`, `as` or `satisfies`. */
export function isWrapper(
  ts: Ts,
  node: ts.Node,
): node is ts.Expression & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** Returns the expression inside any parentheses, `!`, `as` and `satisfies`. */
export function unwrapExpression(ts: Ts, node: ts.Expression): ts.Expression {
  return isWrapper(ts, node) ? unwrapExpression(ts, node.expression) : node;
}

/**
 * Returns the exported name of what a node refers to, if the file imports it from `packageName`.
 * Members are included, as in `RouterModule.forRoot`, and a namespace import has the name `''`.
 * Like Angular, this reads the file's import declarations.
 */
export function getImportedName(ts: Ts, node: ts.Node, packageName: string): string | undefined {
  if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) {
    const [left, { text }] =
      'left' in node ? [node.left, node.right] : [node.expression, node.name];
    const owner = getImportedName(ts, left, packageName);
    return owner === '' ? text : owner && `${owner}.${text}`;
  }
  for (const statement of ts.isIdentifier(node) ? node.getSourceFile().statements : []) {
    const isFromPackage =
      ts.isImportDeclaration(statement) &&
      (statement.moduleSpecifier as ts.StringLiteral).text === packageName;
    const bindings = isFromPackage ? statement.importClause?.namedBindings : undefined;
    const items = !bindings
      ? []
      : ts.isNamespaceImport(bindings)
        ? [bindings]
        : [...bindings.elements];
    const item = items.find(({ name }) => name.text === (node as ts.Identifier).text);
    if (item) {
      return ts.isNamespaceImport(item) ? '' : (item.propertyName ?? item.name).text;
    }
  }
  return undefined;
}

/**
 * Finds a class's decorator from `@angular/core`, and its metadata object. `@Injectable` is
 * returned only if the class has no other.
 */
export function findAngularDecorator(
  ts: Ts,
  declaration: ts.ClassDeclaration,
): { name: string; metadata: ts.ObjectLiteralExpression | undefined } | undefined {
  const calls = (ts.getDecorators(declaration) ?? [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
  const all = calls.flatMap(({ expression, arguments: [first] }) => {
    const name = getImportedName(ts, expression, '@angular/core');
    const value = first && unwrapExpression(ts, first);
    return name
      ? { name, metadata: value && ts.isObjectLiteralExpression(value) ? value : undefined }
      : [];
  });
  return all.find(({ name }) => name !== 'Injectable') ?? all[0];
}

/** Returns the value of a property in the metadata of a class's Angular decorator. */
export function getMetadataProperty(
  ts: Ts,
  declaration: ts.ClassDeclaration,
  key: string,
): ts.Expression | undefined {
  const property = findAngularDecorator(ts, declaration)?.metadata?.properties.find(
    ({ name }) => (name as ts.Identifier | undefined)?.text === key,
  );
  return (
    property &&
    (ts.isPropertyAssignment(property) ? property.initializer : (property.name as ts.Identifier))
  );
}

/** Returns the absolute path of a component's template, if `templateUrl` is a string literal. */
export function resolveTemplateUrl(ts: Ts, component: ts.ClassDeclaration): string | undefined {
  const url = getMetadataProperty(ts, component, 'templateUrl');
  return url && ts.isStringLiteralLike(url)
    ? resolvePath(component.getSourceFile().fileName, '..', url.text)
    : undefined;
}

/** Whether a file declares something that other files see without importing it. */
export function isGlobalFile(ts: Ts, file: ts.SourceFile): boolean {
  const isAmbient = (node: ts.Node): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) &&
      (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0));
  return (
    !file.fileName.endsWith('.json') &&
    (!ts.isExternalModule(file) || file.statements.some(isAmbient))
  );
}

/**
 * Whether every program must include a file: it declares globals, or it has a `/// <reference>` to
 * a file that may declare some.
 */
export function isAmbientFile(ts: Ts, file: ts.SourceFile): boolean {
  const { referencedFiles, typeReferenceDirectives, libReferenceDirectives } = file;
  // Angular adds a reference to its generated file. That reference has no position in the text.
  const written = [
    ...referencedFiles,
    ...typeReferenceDirectives,
    ...libReferenceDirectives,
  ].filter(({ end }) => end > 0);
  return written.length > 0 || isGlobalFile(ts, file);
}

export function getDeclarationName({ name }: ts.NamedDeclaration): string {
  return (name as ts.Identifier | undefined)?.text ?? '';
}

/** Whether a node is `a.b` or `a[b]`. */
export function isAccess(ts: Ts, node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Returns `a.b` for its `b`, and any other node as it is. */
export function getWholeAccess(ts: Ts, node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node
    ? node.parent
    : node;
}

export function hasModifier(ts: Ts, node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((item) => item.kind === kind) === true
  );
}

/** Lists the names that a statement or declaration declares, including imported names. */
export function listDeclaredNames(ts: Ts, statement: ts.Node): string[] {
  const listBoundNames = (name: ts.Node | undefined): string[] =>
    !name
      ? []
      : ts.isIdentifier(name)
        ? [name.text]
        : ((name as Partial<ts.ObjectBindingPattern>).elements ?? []).flatMap((item) =>
            listBoundNames(item.name),
          );
  if (ts.isImportDeclaration(statement)) {
    const { name, namedBindings: bindings } = statement.importClause ?? {};
    return [name, bindings && ts.isNamespaceImport(bindings) ? bindings.name : bindings].flatMap(
      listBoundNames,
    );
  }
  const declarations = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [statement as { name?: ts.Node }];
  return declarations.flatMap(({ name }) => listBoundNames(name));
}

/**
 * Lists the nodes that are evaluated as soon as `root` is, parents first. Types, function bodies,
 * default arguments and the initialisers of instance properties are left out.
 */
export function listEagerNodes(ts: Ts, root: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) {
      return;
    }
    found.push(node);
    const isDeferred =
      (ts.isPropertyDeclaration(node) && !hasModifier(ts, node, ts.SyntaxKind.StaticKeyword)) ||
      ts.isParameter(node) ||
      ts.isFunctionLike(node);
    const { body, initializer } = node as { body?: ts.Node; initializer?: ts.Node };
    ts.forEachChild(node, (child) => {
      if (!isDeferred || (child !== body && child !== initializer)) {
        visit(child);
      }
    });
  };
  visit(root);
  return found;
}

/** Whether a source text has a syntax error. The text is only parsed, not type-checked. */
export function hasSyntaxError(ts: Ts, name: string, text: string): boolean {
  const options = { noLib: true, noResolve: true, types: [] };
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const host = { ...ts.createCompilerHost(options), getSourceFile: (): ts.SourceFile => file };
  return ts.createProgram([name], options, host).getSyntacticDiagnostics(file).length > 0;
}
