import { isDeepStrictEqual } from 'node:util';
import type { Node } from 'jsonc-parser';
import { findJsonNode, parseJsonObject, parseJsonTree, findPropertyNode } from './parse';
import { insertChild, printJson, removeChild, replaceValue, detectJsonStyle } from './splice';
import { isObject, type JsonObject, type JsonValue, getValueAt } from './value';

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
    const style = detectJsonStyle(text);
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
      this.text = replaceValue(this.text, this.getNode(path), wanted);
    }
  }

  private updateObject(path: Path, current: JsonObject, wanted: JsonObject): void {
    let previous: string | undefined;
    for (const [key, value] of Object.entries(wanted)) {
      if (Object.hasOwn(current, key)) {
        this.update([...path, key], getValueAt(current, key), value);
      } else {
        const index = previous === undefined ? 0 : this.findKeyIndex(path, previous) + 1;
        this.text = insertChild(this.text, this.getNode(path), index, key, value);
      }
      previous = key;
    }
    for (const key of Object.keys(current).filter((key) => !Object.hasOwn(wanted, key))) {
      // Remove every duplicate of the key too, or a duplicate would take effect instead.
      for (let index; (index = this.findKeyIndex(path, key)) >= 0;) {
        this.text = removeChild(this.text, this.getNode(path), index);
      }
    }
  }

  private updateArray(path: Path, current: JsonValue[], wanted: JsonValue[]): void {
    const remaining = [...current];
    const contains = (list: JsonValue[], value: JsonValue | undefined): boolean =>
      list.some((other) => isDeepStrictEqual(other, value));
    wanted.forEach((value, index) => {
      const later = wanted.slice(index + 1);
      if (contains(remaining, value)) {
        while (!isDeepStrictEqual(remaining.shift(), value)) {
          this.text = removeChild(this.text, this.getNode(path), index);
        }
      } else if (remaining.length > 0 && !contains(later, remaining[0])) {
        this.update([...path, index], remaining.shift(), value);
      } else {
        this.text = insertChild(this.text, this.getNode(path), index, undefined, value);
      }
    });
    remaining.forEach(
      () => (this.text = removeChild(this.text, this.getNode(path), wanted.length)),
    );
  }

  private findKeyIndex(path: Path, key: string): number {
    const object = this.getNode(path);
    const property = findPropertyNode(object, key);
    return property ? (object.children?.indexOf(property) ?? -1) : -1;
  }

  private getNode(path: Path): Node {
    const found = findJsonNode(parseJsonTree(this.text), path);
    if (!found) {
      throw new Error(`No JSON value at ${path.join('.')}.`);
    }
    return found;
  }
}
