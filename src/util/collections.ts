/** Groups items by a key, keeping their order. (`Map.groupBy` needs Node.js 21.) */
export function groupBy<T, K>(items: Iterable<T>, getKey: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = getKey(item);
    const group = groups.get(key);
    if (group) {
      group.push(item);
    } else {
      groups.set(key, [item]);
    }
  }
  return groups;
}

/** Groups items like `groupBy`, but an item can have any number of keys. */
export function indexBy<T, K>(items: Iterable<T>, getKeys: (item: T) => Iterable<K>): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    for (const key of new Set(getKeys(item))) {
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        ?.push(item);
    }
  }
  return groups;
}

/** Returns the first item for each key. */
export function uniqueBy<T>(items: Iterable<T>, getKey: (item: T) => string): T[] {
  return [...groupBy(items, getKey).values()].map((group) => group[0] as T);
}

/** Returns a function that computes a value on its first call, and reuses it afterwards. */
export function computeLazily<T>(compute: () => T): () => T {
  let result: { readonly value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** Returns a function that computes the value for each key only once. */
export function memoize<K, T>(compute: (key: K) => T): (key: K) => T {
  const values = new Map<K, T>();
  return (key) => (values.has(key) ? values : values.set(key, compute(key))).get(key) as T;
}

/**
 * Returns the cached value for an object, and computes it if there is none. The entry is
 * garbage-collected with the object.
 */
export function getOrCompute<K extends object, T>(
  cache: WeakMap<K, T>,
  key: K,
  compute: () => T,
): T {
  return (cache.has(key) ? cache : cache.set(key, compute())).get(key) as T;
}
