export type JsonValue = string | number | boolean | null | JsonValue[] | JsonObject;

export interface JsonObject {
  [key: string]: JsonValue;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Returns the value at a path of keys, or undefined. Inherited properties are ignored. */
export function getValueAt(root: unknown, ...keys: readonly string[]): JsonValue | undefined {
  let value = root;
  for (const key of keys) {
    value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  }
  return value as JsonValue | undefined;
}

/** Returns the object at a path of keys, or a new empty object that is not attached to `root`. */
export function getObjectAt(root: unknown, ...keys: readonly string[]): JsonObject {
  const value = getValueAt(root, ...keys);
  return isObject(value) ? value : {};
}

export function getStringAt(root: unknown, ...keys: readonly string[]): string | undefined {
  const value = getValueAt(root, ...keys);
  return typeof value === 'string' ? value : undefined;
}

export function getArrayAt(root: unknown, ...keys: readonly string[]): JsonValue[] {
  const value = getValueAt(root, ...keys);
  return Array.isArray(value) ? value : [];
}

/** Returns the object at a path of keys, and creates it in `root` if it is missing. */
export function ensureObject(root: JsonObject, ...keys: readonly string[]): JsonObject {
  let object = root;
  for (const key of keys) {
    object = object[key] = getObjectAt(object, key);
  }
  return object;
}

export function omit(object: JsonObject, keys: readonly string[]): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

export function isEmpty(object: JsonObject): boolean {
  return Object.keys(object).length === 0;
}

/** Sets a key in place. A new key goes after the key `after`, or first if there is no such key. */
export function setAfter(
  object: JsonObject,
  after: string | undefined,
  key: string,
  value: JsonValue,
): void {
  const entries = Object.entries(object);
  const later = Object.hasOwn(object, key)
    ? []
    : entries.slice(entries.findIndex(([name]) => name === after) + 1);
  object[key] = value;
  for (const [name, item] of later) {
    Reflect.deleteProperty(object, name);
    object[name] = item;
  }
}
