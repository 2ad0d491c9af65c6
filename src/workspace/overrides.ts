import { isDeepStrictEqual } from 'node:util';
import { isObject, type JsonObject, type JsonValue, objectAt, valueAt } from '../util/json/value';

/**
 * Recovers what the caller overrode. Architect hands a builder only the merged options, and to
 * forward them all would let the target's `options` beat the configuration named by `basedOn`.
 *
 * @param merged The options that the builder was given.
 * @param declared The target's options, as Architect merged them from the workspace.
 * @param argv The command line: a flag is an override even where it repeats the declared value.
 */
export function overridesOf(
  merged: Readonly<Record<string, JsonValue | undefined>>,
  declared: JsonObject,
  argv: readonly string[],
): JsonObject {
  const flags = new Set(argv.map(optionNameOf));
  const overrides: JsonObject = {};
  for (const [key, value] of Object.entries(merged)) {
    const before = valueAt(declared, key);
    if (isObject(value) && isObject(before)) {
      // Architect merges an object override into the declared object, one level deep.
      const changed = Object.entries(value).filter(
        ([name, item]) =>
          !isDeepStrictEqual(item, before[name]) ||
          (flags.has(key) && argv.some((argument) => `=${argument}`.includes(`=${name}=`))),
      );
      if (changed.length > 0) {
        overrides[key] = Object.fromEntries(changed);
      }
    } else if (value !== undefined && (flags.has(key) || !isDeepStrictEqual(value, before))) {
      overrides[key] = value;
    }
  }
  return overrides;
}

/** `baseHref` for `--base-href=/x/`, `aot` for `--no-aot`. */
function optionNameOf(argument: string): string | undefined {
  const name = /^--(?:no-)?([^=]+)/.exec(argument)?.[1];
  return name?.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
}

/**
 * A flag that takes a string for one builder is a switch for another (`--service-worker`). The
 * CLI parses it as a string, so it is turned back for a builder that wants the switch.
 */
export function fitToSchema(overrides: JsonObject, schema: unknown): JsonObject {
  const fit = (key: string, value: JsonValue): JsonValue =>
    objectAt(schema, 'properties', key)['type'] === 'boolean' &&
    typeof value === 'string' &&
    ['', 'true', 'false'].includes(value)
      ? value !== 'false'
      : value;
  return Object.fromEntries(
    Object.entries(overrides).map(([key, value]) => [key, fit(key, value)]),
  );
}
