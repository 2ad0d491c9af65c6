import { isObject, type JsonObject, type JsonValue } from './json/value';

/** The `exports` of a package.json, from subpath to target, whichever way it is written. */
export function subpathsOf(exports: JsonValue = {}): JsonObject {
  return isObject(exports) && Object.keys(exports).every((key) => key.startsWith('.'))
    ? exports
    : { '.': exports };
}
