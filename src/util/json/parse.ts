import {
  createScanner,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { LIMITS, assertSizeWithinLimit, createTooDeepError } from '../limits';
import { UserError } from '../user-error';
import { isObject, type JsonObject } from './value';

/** Parses JSON with comments and trailing commas into a syntax tree. */
export function parseJsonTree(text: string, errors: ParseError[] = []): Node | undefined {
  return parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
}

/**
 * Parses a configuration file. An empty file is an empty object, as it is to TypeScript.
 *
 * @param name The file as messages should show it.
 */
export function parseJsonObject(text: string, name: string): JsonObject {
  assertSizeWithinLimit('config', name, text.length);
  assertDepthWithinLimit(text, name);
  const errors: ParseError[] = [];
  const tree = parseJsonTree(text, errors);
  const [first] = errors;
  if (first) {
    const { line, column } = getLineAndColumn(text, first.offset);
    const cause = printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new UserError(
      `${name}:${line}:${column}`,
      `this is not valid JSON (${cause}).`,
      'Correct the syntax. Comments and trailing commas are allowed.',
    );
  }
  // The clone gives the parser's prototype-less objects an ordinary prototype.
  const value: unknown = tree ? structuredClone(getNodeValue(tree)) : {};
  if (!isObject(value)) {
    throw new UserError(name, 'the top level is not an object.', 'Enclose the settings in { }.');
  }
  return value;
}

/**
 * Throws if JSON is nested too deeply. It uses the scanner, which unlike the parser cannot overflow
 * the stack.
 */
function assertDepthWithinLimit(text: string, name: string): void {
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const character = text[scanner.getTokenOffset()] ?? ' ';
    depth += Number('{['.includes(character)) - Number('}]'.includes(character));
    if (depth > LIMITS.config.depth) {
      throw createTooDeepError('config', name);
    }
  }
}

/** Returns the 1-based line and column of an offset. */
export function getLineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\n|\r/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Finds the property node with a key in an object node. If the key repeats, the last one wins. */
export function findPropertyNode(object: Node | undefined, key: string): Node | undefined {
  return object?.type === 'object'
    ? object.children?.findLast((property) => property.children?.[0]?.value === key)
    : undefined;
}

/** Finds the node of the value at a path of keys and indexes. */
export function findJsonNode(
  root: Node | undefined,
  path: readonly (string | number)[],
): Node | undefined {
  return path.reduce<Node | undefined>(
    (node, key) =>
      typeof key === 'number' ? node?.children?.[key] : findPropertyNode(node, key)?.children?.[1],
    root,
  );
}
