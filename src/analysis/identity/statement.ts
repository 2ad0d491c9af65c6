import type * as ts from 'typescript';
import { createExcerpt, MAX_STATEMENT_WORDS } from '../../model/identity';
import type { Ts } from '../../ngtsc/toolchain';

/** The length at which to stop reading. The start of a long data table is enough to identify it. */
const MAX_LENGTH = 2000;

/**
 * Finds the smallest piece of code around a node that counts as a statement for identities: a real
 * statement, a member, an item of an object or array literal, an operator in a `pipe()` call, or
 * the body of an arrow function.
 */
export function findEnclosingStatement(ts: Ts, flagged: ts.Node): ts.Node {
  return ts.findAncestor(flagged, (node) => countsAsStatement(ts, node)) ?? flagged;
}

/** Whether a node counts as a statement for identities. See `findEnclosingStatement`. */
export function countsAsStatement(ts: Ts, node: ts.Node): boolean {
  if (ts.isSourceFile(node)) {
    return true;
  }
  const { parent } = node;
  const { statements, members, properties, body } = parent as Partial<
    Record<'statements' | 'members' | 'properties' | 'body', unknown>
  >;
  return (
    (node.kind >= ts.SyntaxKind.FirstStatement && node.kind <= ts.SyntaxKind.LastStatement) ||
    node === body ||
    ts.isBlock(node) ||
    ts.isCaseOrDefaultClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isArrayLiteralExpression(parent) ||
    (ts.isParameter(node) && ts.isConstructorDeclaration(parent)) ||
    (ts.isCallExpression(node) &&
      ts.isCallExpression(parent) &&
      parent.expression !== node &&
      ts.isPropertyAccessExpression(parent.expression) &&
      parent.expression.name.text === 'pipe') ||
    isInsideList(node, statements ?? members ?? properties)
  );
}

function isInsideList({ pos, end }: ts.Node, list: unknown): boolean {
  const range = list as ts.TextRange | undefined;
  return range !== undefined && range.pos <= pos && end <= range.end;
}

/** Returns the text of a statement and the names in it, leaving out nested statements. */
export function readStatementWithoutNested(
  ts: Ts,
  root: ts.Node,
): { text: string; names: ts.Node[] } {
  const source = root.getSourceFile().text;
  const names: ts.Node[] = [];
  let [text, from] = ['', root.getStart()];
  const visit = (node: ts.Node): boolean => {
    // Leave out the import path, which changes whenever either file moves.
    const isPath = ts.isStringLiteral(node) && 'moduleSpecifier' in node.parent;
    if (node !== root && (isPath || countsAsStatement(ts, node))) {
      text += source.slice(from, Math.max(from, node.pos));
      from = node.end;
    } else if (ts.isMemberName(node) || ts.isStringLiteral(node)) {
      names.push(node);
    } else {
      ts.forEachChild(node, visit);
    }
    return text.length > MAX_LENGTH;
  };
  const end = visit(root) ? from : root.end;
  return {
    text: createExcerpt(
      // Drop trailing commas, and the commas that the removed items leave behind.
      (text + source.slice(from, end)).replace(/,[\s,]*([,\])}])/g, '$1'),
      MAX_STATEMENT_WORDS,
    ),
    names: names.slice(0, MAX_STATEMENT_WORDS),
  };
}
