import { isObject, type JsonObject, type JsonValue } from './json/value';

/** Returns the `exports` of a package.json as a map from subpath to target, whatever its form. */
export function normalizePackageExports(exports: JsonValue = {}): JsonObject {
  return isObject(exports) && Object.keys(exports).every((key) => key.startsWith('.'))
    ? exports
    : { '.': exports };
}
