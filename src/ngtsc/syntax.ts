import type * as ts from 'typescript';
import { lastStartingBy, type FileSpan } from './span';
import type { Ts } from './toolchain';

/** The deepest node that covers a span. */
export function nodeCovering(ts: Ts, { file, start, end }: FileSpan): ts.Node {
  const covering = (node: ts.Node | undefined): ts.Node | undefined =>
    node && node.pos <= start && start < node.end && end <= node.end ? node : undefined;
  const inList = (nodes: readonly ts.Node[]): ts.Node | undefined =>
    covering(nodes[lastStartingBy(nodes, start, ({ pos }) => pos)]);
  let deepest: ts.Node = file;
  for (let child; (child = ts.forEachChild(deepest, covering, inList));) {
    deepest = child;
  }
  return deepest;
}

/** The nodes in `root` that pass a test. */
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

/** The classes of a file that have a decorator, nested ones included. */
export function decoratedClasses(ts: Ts, file: ts.SourceFile): ts.ClassDeclaration[] {
  return file.isDeclarationFile || !file.text.includes('@')
    ? []
    : findAll(ts, file, ts.isClassDeclaration).filter((node) => ts.getDecorators(node)?.length);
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

export function unwrapped(ts: Ts, node: ts.Expression): ts.Expression {
  return isWrapper(ts, node) ? unwrapped(ts, node.expression) : node;
}

/** The object that a class's Angular decorator is given. */
export function metadataOf(
  ts: Ts,
  declaration: ts.ClassDeclaration,
): ts.ObjectLiteralExpression | undefined {
  const calls = (ts.getDecorators(declaration) ?? [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
  const named = calls.find((call) =>
    /(^|\.)(Component|Directive|NgModule)$/.test(call.expression.getText()),
  );
  // The decorator may be imported under another name.
  const argument = (named ?? calls[0])?.arguments[0];
  return argument && ts.isObjectLiteralExpression(argument) ? argument : undefined;
}

export function metadataProperty(
  ts: Ts,
  declaration: ts.ClassDeclaration,
  key: string,
): ts.Expression | undefined {
  const property = metadataOf(ts, declaration)?.properties.find(
    ({ name }) => (name as ts.Identifier | undefined)?.text === key,
  );
  return (
    property &&
    (ts.isPropertyAssignment(property) ? property.initializer : (property.name as ts.Identifier))
  );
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
