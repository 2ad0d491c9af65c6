import { isDeepStrictEqual } from 'node:util';
import {
  arrayAt,
  isObject,
  type JsonObject,
  type JsonValue,
  objectAt,
  valueAt,
} from '../util/json/value';

/**
 * Finds the options that the caller overrode. Architect passes a builder only the merged options.
 * If we forwarded them all, the target's `options` would override the configuration that `basedOn`
 * names.
 *
 * @param merged The options that the builder was given.
 * @param declared The target's options, as Architect merged them from the workspace.
 * @param argv The command line. A flag is an override even if it repeats the declared value.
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

/** Returns the option that a flag sets: `baseHref` for `--base-href=/x/`, `aot` for `--no-aot`. */
function optionNameOf(argument: string): string | undefined {
  const name = /^--(?:no-)?([^=]+)/.exec(argument)?.[1];
  return name?.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
}

/**
 * Converts each override to the type that the installed builder's schema expects.
 *
 * A flag's type differs between builders and major versions: `--browsers` is an array or a string,
 * `--service-worker` a string or a boolean. The CLI parses the flag as the widest of these types.
 */
export function fitToSchema(overrides: JsonObject, schema: unknown): JsonObject {
  const fit = (key: string, given: JsonValue): JsonValue => {
    const property = objectAt(schema, 'properties', key);
    const choices = [property, ...arrayAt(property, 'oneOf'), ...arrayAt(property, 'anyOf')];
    const takes = (type: string): boolean =>
      choices.some((choice) => [valueAt(choice, 'type')].flat().includes(type));
    const isSplit =
      Array.isArray(given) && given.every((item) => typeof item === 'string') && !takes('array');
    const value = isSplit && ['string', 'boolean', 'number'].some(takes) ? given.join(',') : given;
    if (typeof value !== 'string') {
      return value;
    }
    if (takes('boolean') && ['', 'true', 'false'].includes(value)) {
      return value !== 'false';
    }
    return takes('string')
      ? value
      : takes('number') && /^\d+$/.test(value)
        ? Number(value)
        : takes('array')
          ? [value]
          : value;
  };
  return Object.fromEntries(
    Object.entries(overrides).map(([key, value]) => [key, fit(key, value)]),
  );
}
