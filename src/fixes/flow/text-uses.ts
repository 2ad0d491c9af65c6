import type * as ts from 'typescript';
import { isInPackage } from '../../analysis/types';
import { getDeclarationName, isAccess } from '../../ngtsc/syntax';
import type { TermReader } from './term';

type Tools = Pick<TermReader, 'ts' | 'checker'>;

/** Stands for a value when the literal parts of a text are joined. */
const VALUE = '\0';

/** Matches a text that is a URL whatever it is used for: `/users/…`, `…/users/…` or `…?id=…`. */
const URL_TEXT = /^(\/|https?:)\S*$|^\S*(\/[a-z][\w.-]*\/|[?&]\w+=)\S*$/i;

/**
 * Returns the operands that a node turns into text. The compiler accepts null and undefined there,
 * and the text then has the word "null" or "undefined" in it, or a gap.
 */
export function listOperandsTurnedIntoText(
  { ts, checker }: Tools,
  node: ts.Node,
): readonly ts.Expression[] {
  if (ts.isTemplateExpression(node)) {
    return node.templateSpans.map(({ expression }) => expression);
  }
  if (ts.isBinaryExpression(node)) {
    const { PlusToken, PlusEqualsToken } = ts.SyntaxKind;
    const joinsText =
      [PlusToken, PlusEqualsToken].includes(node.operatorToken.kind) &&
      checker.getTypeAtLocation(node).flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any);
    return joinsText && !isShownByInterpolation({ ts, checker }, node)
      ? [node.left, node.right]
      : [];
  }
  if (ts.isArrayLiteralExpression(node)) {
    return isUsedAsUrl({ ts, checker }, node) ? node.elements : [];
  }
  return ts.isCallExpression(node) &&
    ts.isIdentifier(node.expression) &&
    node.expression.text === 'String'
    ? node.arguments
    : [];
}

/** Returns the list whose elements a node joins into text, unless `filter` has just made it. */
export function findJoinedList({ ts }: Tools, node: ts.Node): ts.Expression | undefined {
  const getReceiver = (call: ts.Node, method: string): ts.Expression | undefined =>
    ts.isCallExpression(call) &&
    ts.isPropertyAccessExpression(call.expression) &&
    call.expression.name.text === method
      ? call.expression.expression
      : undefined;
  const list = getReceiver(node, 'join');
  return list && !getReceiver(list, 'filter') ? list : undefined;
}

/** Whether an operand from {@link listOperandsTurnedIntoText} becomes a part of a URL. */
export function isPartOfUrl(tools: Tools, operand: ts.Expression): boolean {
  const { ts } = tools;
  const isText = (node: ts.Node): boolean =>
    ts.isTemplateSpan(node) ||
    ts.isTemplateExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) ||
    (ts.isCallExpression(node) && /^(String|encodeURI\w*)$/.test(node.expression.getText()));
  const joinLiterals = (node: ts.Node): string =>
    ts.isStringLiteralLike(node)
      ? node.text
      : ts.isTemplateExpression(node)
        ? [node.head, ...node.templateSpans.map(({ literal }) => literal)]
            .map(({ text }) => text)
            .join(VALUE)
        : ts.isBinaryExpression(node)
          ? joinLiterals(node.left) + joinLiterals(node.right)
          : ts.isParenthesizedExpression(node)
            ? joinLiterals(node.expression)
            : VALUE;
  const whole = ts.findAncestor(operand, ({ parent }) => !isText(parent)) ?? operand;
  return URL_TEXT.test(joinLiterals(whole)) || isUsedAsUrl(tools, whole);
}

/** Whether a value is the address for `HttpClient`, `fetch`, the router or a `routerLink`. */
function isUsedAsUrl({ ts, checker }: Tools, value: ts.Node): boolean {
  const node = ts.findAncestor(value, ({ parent }) => !ts.isParenthesizedExpression(parent));
  const { parent } = node ?? value;
  if (ts.isBinaryExpression(parent)) {
    return isAccess(ts, parent.left) && /\brouterLink\W*$/.test(parent.left.getText());
  }
  const callee =
    ts.isCallExpression(parent) && parent.arguments[0] === node
      ? checker.getResolvedSignature(parent)?.declaration
      : undefined;
  const owner = callee && ts.findAncestor(callee, ts.isClassDeclaration);
  return (
    callee !== undefined &&
    isInPackage(callee) &&
    /^(HttpClient|Router|fetch)$/.test(getDeclarationName(owner ?? callee))
  );
}

/**
 * Whether a sum is the `"" + a + b` that Angular generates for `{{ a }} {{ b }}`. Angular shows
 * nothing for null there, which is what a page wants and a link does not.
 */
function isShownByInterpolation(tools: Tools, node: ts.BinaryExpression): boolean {
  const { ts } = tools;
  let first: ts.Expression = node;
  while (ts.isBinaryExpression(first)) {
    first = first.left;
  }
  const whole = ts.findAncestor(
    node,
    ({ parent }) =>
      !ts.isBinaryExpression(parent) || parent.operatorToken.kind !== ts.SyntaxKind.PlusToken,
  );
  return (
    node.getSourceFile().fileName.endsWith('.ngtypecheck.ts') &&
    ts.isStringLiteral(first) &&
    first.text === '' &&
    !isUsedAsUrl(tools, whole ?? node)
  );
}
