import {
  createScanner,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { LIMITS, refuseLarge, tooDeep } from '../limits';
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
  refuseLarge('config', name, text.length);
  refuseDeep(text, name);
  const errors: ParseError[] = [];
  const tree = parseJsonTree(text, errors);
  const [first] = errors;
  if (first) {
    const { line, column } = positionAt(text, first.offset);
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
function refuseDeep(text: string, name: string): void {
  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const sign = text[scanner.getTokenOffset()] ?? ' ';
    depth += Number('{['.includes(sign)) - Number('}]'.includes(sign));
    if (depth > LIMITS.config.depth) {
      throw tooDeep('config', name);
    }
  }
}

/** Returns the 1-based line and column of an offset. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\n|\r/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Finds the property node with a key in an object node. If the key repeats, the last one wins. */
export function propertyNode(object: Node | undefined, key: string): Node | undefined {
  return object?.type === 'object'
    ? object.children?.findLast((property) => property.children?.[0]?.value === key)
    : undefined;
}

/** Finds the node of the value at a path of keys and indexes. */
export function nodeAt(
  root: Node | undefined,
  path: readonly (string | number)[],
): Node | undefined {
  return path.reduce<Node | undefined>(
    (node, key) =>
      typeof key === 'number' ? node?.children?.[key] : propertyNode(node, key)?.children?.[1],
    root,
  );
}
