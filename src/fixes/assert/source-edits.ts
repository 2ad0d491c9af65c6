import type * as ts from 'typescript';
import { listDirectiveComments } from '../../ngtsc/private-api/comment-directives';
import { findCoveringNode } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';
import { insertAt, type Splice } from '../../util/files/splice';
import { detectLineEnding } from '../../util/files/text';
import type { ValueAssertion } from './value-assertion';

/**
 * Returns one edit that puts text around a span. Two such edits conflict if one would have to go
 * inside the other, so the second waits for the next round.
 */
export function surround(
  text: string,
  { start, end }: Pick<Splice, 'start' | 'end'>,
  before: string,
  after: string,
): Splice {
  const from = before ? start : end - 1;
  return { start: from, end, text: before + text.slice(from, end) + after };
}

/** Returns the edit that writes an assertion around an expression in TypeScript. */
export function writeAssertion(ts: Ts, { form, value, type = 'any' }: ValueAssertion): Splice {
  const { parent } = value;
  const isTight =
    ts.isLeftHandSideExpression(value) && !(ts.isNewExpression(value) && !value.arguments);
  const isLoose =
    ts.isBinaryExpression(value) ||
    ts.isConditionalExpression(value) ||
    ts.isArrowFunction(value) ||
    ts.isYieldExpression(value);
  let [before, after] =
    form === 'non-null'
      ? isTight
        ? ['', '!']
        : ['(', ')!']
      : isLoose
        ? ['(', `) as ${type}`]
        : ['', ` as ${type}`];
  if (ts.isShorthandPropertyAssignment(parent)) {
    before = `${value.getText()}: `;
  } else if (form !== 'non-null' && !takesAnyExpression(ts, value)) {
    [before, after] = [`(${before}`, `${after})`];
  }
  if (before.startsWith('(') && continuesPreviousLine(ts, value)) {
    before = `;${before}`;
  }
  const { text } = value.getSourceFile();
  return surround(text, { start: value.getStart(), end: value.end }, before, after);
}

/** Whether an expression is in a place where `a as T` needs no parentheses. */
function takesAnyExpression(ts: Ts, value: ts.Expression): boolean {
  const { parent } = value;
  if (ts.isCallOrNewExpression(parent) || ts.isElementAccessExpression(parent)) {
    return parent.expression !== value;
  }
  if (ts.isBinaryExpression(parent)) {
    return parent.right === value && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  }
  return (
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isArrowFunction(parent)
  );
}

/** Whether a `(` before a node would call the statement before it, in code without semicolons. */
function continuesPreviousLine(ts: Ts, node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  const { statements } = (statement?.parent ?? {}) as Partial<ts.Block>;
  const previous =
    statement?.getStart() === node.getStart()
      ? statements?.[statements.indexOf(statement) - 1]
      : undefined;
  const endsWithValue =
    previous && (ts.isExpressionStatement(previous) || ts.isVariableStatement(previous));
  return previous !== undefined && !(endsWithValue ? /;$/ : /[;}]$/).test(previous.getText());
}

/** Returns the edit that puts `// @ts-expect-error` above a line, unless that is inside a string. */
export function expectError(ts: Ts, file: ts.SourceFile, offset: number, code: string): Splice[] {
  const lineStarts = file.getLineStarts();
  const { line } = file.getLineAndCharacterOfPosition(offset);
  const getLine = (index: number): string =>
    file.text.slice(lineStarts[index], lineStarts[index + 1]);
  const indentation = /^[ \t]*/.exec(getLine(line))?.[0] ?? '';
  const start = (lineStarts[line] ?? 0) + indentation.length;
  const first = findCoveringNode(ts, { file, start, end: start + 1 });
  const isInText = ts.isStringLiteral(first) || ts.isTemplateLiteralToken(first);
  if ((isInText && first.getStart() < start) || getLine(line).trimStart().startsWith('*')) {
    return [];
  }
  // TypeScript skips other comments, and a linter's must stay next to the line that it is about.
  const place =
    line > 0 && /^\s*\/\/.*(-next-line|prettier-ignore)/.test(getLine(line - 1)) ? line - 1 : line;
  const comment = `${indentation}// @ts-expect-error ${code}${detectLineEnding(file.text)}`;
  return [insertAt(lineStarts[place] ?? 0, comment)];
}

/** Returns the edit that deletes a `// @ts-expect-error` comment that has a line to itself. */
export function removeExpectedError(file: ts.SourceFile, offset: number): Splice[] {
  const { line } = file.getLineAndCharacterOfPosition(offset);
  const [start = 0, end = file.text.length] = file.getLineStarts().slice(line, line + 2);
  const isDirective = listDirectiveComments(file).some(
    (item) => start <= item.start && item.start < end,
  );
  return isDirective && /^\s*\/\//.test(file.text.slice(start, end))
    ? [{ start, end, text: '' }]
    : [];
}
