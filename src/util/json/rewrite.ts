import { isDeepStrictEqual } from 'node:util';
import type { Node } from 'jsonc-parser';
import { nodeAt, parseJsonObject, parseJsonTree, propertyNode } from './parse';
import { insertChild, printJson, removeChild, replaceValue, styleOf } from './splice';
import { isObject, type JsonObject, type JsonValue, valueAt } from './value';

type Path = readonly (string | number)[];

/**
 * Edits a JSON document so that it holds `wanted`, touching only what differs. Comments, key
 * order, indentation and line ends stay; a new key follows the key that precedes it in `wanted`.
 *
 * @param name The file as messages should show it.
 */
export function rewriteJson(text: string, name: string, wanted: JsonObject): string {
  const current = parseJsonObject(text, name);
  if (isDeepStrictEqual(current, wanted)) {
    return text;
  }
  if (!parseJsonTree(text)) {
    const style = styleOf(text);
    return (text.trim() ? text.trimEnd() + style.eol : '') + printJson(wanted, style) + style.eol;
  }
  const rewriter = new Rewriter(text);
  rewriter.update([], current, wanted);
  if (!isDeepStrictEqual(parseJsonObject(rewriter.text, name), wanted)) {
    throw new Error(`Editing ${name} would have changed its meaning, so it was left as it is.`);
  }
  return rewriter.text;
}

class Rewriter {
  constructor(public text: string) {}

  update(path: Path, current: JsonValue | undefined, wanted: JsonValue): void {
    if (isDeepStrictEqual(current, wanted)) {
      return;
    }
    if (isObject(current) && isObject(wanted)) {
      this.updateObject(path, current, wanted);
    } else if (Array.isArray(current) && Array.isArray(wanted)) {
      this.updateArray(path, current, wanted);
    } else {
      this.text = replaceValue(this.text, this.node(path), wanted);
    }
  }

  private updateObject(path: Path, current: JsonObject, wanted: JsonObject): void {
    let previous: string | undefined;
    for (const [key, value] of Object.entries(wanted)) {
      if (Object.hasOwn(current, key)) {
        this.update([...path, key], valueAt(current, key), value);
      } else {
        const index = previous === undefined ? 0 : this.indexOf(path, previous) + 1;
        this.text = insertChild(this.text, this.node(path), index, key, value);
      }
      previous = key;
    }
    for (const key of Object.keys(current).filter((key) => !Object.hasOwn(wanted, key))) {
      // Remove every duplicate of the key too, or a duplicate would take effect instead.
      for (let index; (index = this.indexOf(path, key)) >= 0;) {
        this.text = removeChild(this.text, this.node(path), index);
      }
    }
  }

  private updateArray(path: Path, current: JsonValue[], wanted: JsonValue[]): void {
    const rest = [...current];
    const isIn = (list: JsonValue[], value: JsonValue | undefined): boolean =>
      list.some((other) => isDeepStrictEqual(other, value));
    wanted.forEach((value, index) => {
      const later = wanted.slice(index + 1);
      if (isIn(rest, value)) {
        while (!isDeepStrictEqual(rest.shift(), value)) {
          this.text = removeChild(this.text, this.node(path), index);
        }
      } else if (rest.length > 0 && !isIn(later, rest[0])) {
        this.update([...path, index], rest.shift(), value);
      } else {
        this.text = insertChild(this.text, this.node(path), index, undefined, value);
      }
    });
    rest.forEach(() => (this.text = removeChild(this.text, this.node(path), wanted.length)));
  }

  private indexOf(path: Path, key: string): number {
    const object = this.node(path);
    const property = propertyNode(object, key);
    return property ? (object.children?.indexOf(property) ?? -1) : -1;
  }

  private node(path: Path): Node {
    const node = nodeAt(parseJsonTree(this.text), path);
    if (!node) {
      throw new Error(`No JSON value at ${path.join('.')}.`);
    }
    return node;
  }
}
