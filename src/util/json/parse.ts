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

/** The parser recurses, and the scanner does not. */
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

/** The line and column, from 1, of an offset. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\n|\r/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** The member of an object node with this key. Of duplicates, the last one counts. */
export function propertyNode(object: Node | undefined, key: string): Node | undefined {
  return object?.type === 'object'
    ? object.children?.findLast((property) => property.children?.[0]?.value === key)
    : undefined;
}

/** The node of the value at a path of keys and indexes. */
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
