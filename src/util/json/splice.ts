import type { Node } from 'jsonc-parser';
import { detectLineEnding } from '../files/text';
import type { JsonValue } from './value';

// jsonc-parser's own `modify` reformats the lines around an edit and moves trailing comments onto
// the new member. These edits touch nothing else, and a removal exactly undoes an insertion.

const COMMENT = String.raw`//[^\r\n]*|/\*[^]*?\*/`;
const UP_TO_COMMA = new RegExp(String.raw`(?:\s|${COMMENT})*`, 'y');
const REST_OF_LINE = new RegExp(String.raw`(?:[ \t]|${COMMENT})*`, 'y');

/** The line ending and indentation of a JSON document. */
export interface JsonStyle {
  readonly eol: string;
  /** One level of indentation. */
  readonly indent: string;
}

export function detectJsonStyle(text: string): JsonStyle {
  return { eol: detectLineEnding(text), indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ' };
}

/** Prints a value over several lines, for a position that is indented by `margin`. */
export function printJson(value: JsonValue, style: JsonStyle, margin = ''): string {
  return JSON.stringify(value, null, style.indent).replaceAll('\n', style.eol + margin);
}

function printInline(value: JsonValue): string {
  return JSON.stringify(value, null, 1)
    .replace(/\[\n */g, '[')
    .replace(/\n *\]/g, ']')
    .replace(/\n */g, ' ');
}

function splice(text: string, start: number, end: number, insertion = ''): string {
  return text.slice(0, start) + insertion + text.slice(end);
}

function getEnd(node: Node): number {
  return node.offset + node.length;
}

/** Returns the offset after the text that a sticky pattern matches at `offset`. */
function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return offset + (pattern.exec(text)?.[0].length ?? 0);
}

function findCommaAfter(text: string, node: Node): number | undefined {
  const offset = skip(UP_TO_COMMA, text, getEnd(node));
  return text[offset] === ',' ? offset : undefined;
}

function findLineStart(text: string, offset: number): number {
  return Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1;
}

function getMarginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(findLineStart(text, offset), offset))?.[0] ?? '';
}

function isLineBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

export function replaceValue(text: string, node: Node, value: JsonValue): string {
  const multiline = /[\r\n]/.test(text.slice(node.offset, getEnd(node)));
  const printed = multiline
    ? printJson(value, detectJsonStyle(text), getMarginAt(text, node.offset))
    : printInline(value);
  return splice(text, node.offset, getEnd(node), printed);
}

/** Inserts a member (with `key`) or an element (without) at `index` of an object or array. */
export function insertChild(
  text: string,
  parent: Node,
  index: number,
  key: string | undefined,
  value: JsonValue,
): string {
  const style = detectJsonStyle(text);
  const children = parent.children ?? [];
  const label = key === undefined ? '' : `${JSON.stringify(key)}: `;
  const printOnOwnLine = (margin: string): string =>
    style.eol + margin + label + printJson(value, style, margin);
  const previous = children[index - 1];
  const neighbour = previous ?? children[0];

  if (!neighbour) {
    const margin = getMarginAt(text, parent.offset);
    const close = getEnd(parent) - 1;
    const inside = text.slice(parent.offset, close);
    const end = parent.offset + inside.trimEnd().length;
    const closing = /[\r\n]/.test(text.slice(end, close)) ? '' : style.eol + margin;
    return splice(text, end, end, printOnOwnLine(margin + style.indent) + closing);
  }

  const comma = previous && findCommaAfter(text, previous);
  const needsComma = previous !== undefined && comma === undefined;
  const anchor = previous
    ? comma === undefined
      ? getEnd(previous)
      : comma + 1
    : parent.offset + 1;
  const lineEnd = skip(REST_OF_LINE, text, anchor);
  if (isLineBreak(text[lineEnd])) {
    const line = printOnOwnLine(getMarginAt(text, neighbour.offset)) + (needsComma ? '' : ',');
    return splice(splice(text, lineEnd, lineEnd, line), anchor, anchor, needsComma ? ',' : '');
  }
  const inline = label + printInline(value);
  return previous
    ? splice(text, getEnd(previous), getEnd(previous), `, ${inline}`)
    : splice(text, neighbour.offset, neighbour.offset, `${inline}, `);
}

/** Removes the member or element at `index`. Comments beside it stay. */
export function removeChild(text: string, parent: Node, index: number): string {
  const children = parent.children ?? [];
  const [previous, child, next] = [children[index - 1], children[index], children[index + 1]];
  if (!child) {
    return text;
  }
  const comma = findCommaAfter(text, child);
  let result = comma === undefined ? text : splice(text, comma, comma + 1);

  const before = result.slice(0, child.offset);
  const gap = /^[ \t]*/.exec(result.slice(getEnd(child)))?.[0] ?? '';
  const lineBreakBefore = /(\r\n|\n|\r)[ \t]*$/.exec(
    before.slice(findLineStart(text, child.offset) - 2),
  );
  if (lineBreakBefore && isLineBreak(result[getEnd(child) + gap.length])) {
    result = splice(result, child.offset - lineBreakBefore[0].length, getEnd(child) + gap.length);
  } else if (next || lineBreakBefore) {
    result = splice(result, child.offset, getEnd(child) + gap.length);
  } else {
    result = splice(result, before.replace(/[ \t]+$/, '').length, getEnd(child));
  }

  const previousComma =
    comma === undefined && previous ? findCommaAfter(text, previous) : undefined;
  if (previousComma !== undefined) {
    return splice(result, previousComma, previousComma + 1);
  }
  const close = getEnd(parent) - 1 - (text.length - result.length);
  const isBlank = result.slice(parent.offset + 1, close).trim() === '';
  return isBlank ? splice(result, parent.offset + 1, close) : result;
}
