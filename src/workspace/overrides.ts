import { isDeepStrictEqual } from 'node:util';
import {
  getArrayAt,
  isObject,
  type JsonObject,
  type JsonValue,
  getObjectAt,
  getValueAt,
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
export function findOverrides(
  merged: Readonly<Record<string, JsonValue | undefined>>,
  declared: JsonObject,
  argv: readonly string[],
): JsonObject {
  const flags = new Set(argv.map(parseOptionName));
  const overrides: JsonObject = {};
  for (const [key, value] of Object.entries(merged)) {
    const declaredValue = getValueAt(declared, key);
    if (isObject(value) && isObject(declaredValue)) {
      // Architect merges an object override into the declared object, one level deep.
      const changed = Object.entries(value).filter(
        ([name, item]) =>
          !isDeepStrictEqual(item, declaredValue[name]) ||
          (flags.has(key) && argv.some((argument) => `=${argument}`.includes(`=${name}=`))),
      );
      if (changed.length > 0) {
        overrides[key] = Object.fromEntries(changed);
      }
    } else if (
      value !== undefined &&
      (flags.has(key) || !isDeepStrictEqual(value, declaredValue))
    ) {
      overrides[key] = value;
    }
  }
  return overrides;
}

/** Returns the option that a flag sets: `baseHref` for `--base-href=/x/`, `aot` for `--no-aot`. */
function parseOptionName(argument: string): string | undefined {
  const name = /^--(?:no-)?([^=]+)/.exec(argument)?.[1];
  return name?.replace(/-(.)/g, (_dash, letter: string) => letter.toUpperCase());
}

/**
 * Converts each override to the type that the installed builder's schema expects.
 *
 * A flag's type differs between builders and major versions: `--browsers` is an array or a string,
 * `--service-worker` a string or a boolean. The CLI parses the flag as the widest of these types.
 */
export function coerceToSchema(overrides: JsonObject, schema: unknown): JsonObject {
  const coerce = (key: string, given: JsonValue): JsonValue => {
    const property = getObjectAt(schema, 'properties', key);
    const choices = [property, ...getArrayAt(property, 'oneOf'), ...getArrayAt(property, 'anyOf')];
    const acceptsType = (type: string): boolean =>
      choices.some((choice) => [getValueAt(choice, 'type')].flat().includes(type));
    const isUnwantedArray =
      Array.isArray(given) &&
      given.every((item) => typeof item === 'string') &&
      !acceptsType('array');
    const value =
      isUnwantedArray && ['string', 'boolean', 'number'].some(acceptsType)
        ? given.join(',')
        : given;
    if (typeof value !== 'string') {
      return value;
    }
    if (acceptsType('boolean') && ['', 'true', 'false'].includes(value)) {
      return value !== 'false';
    }
    return acceptsType('string')
      ? value
      : acceptsType('number') && /^\d+$/.test(value)
        ? Number(value)
        : acceptsType('array')
          ? [value]
          : value;
  };
  return Object.fromEntries(
    Object.entries(overrides).map(([key, value]) => [key, coerce(key, value)]),
  );
}
