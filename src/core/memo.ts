// Doing work once.

interface Table<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** What `table` has for `key`. If that is nothing yet, it gets what `make` gives. */
export function memo<K, V>(table: Table<K, V>, key: K, make: () => NoInfer<V>): V {
  if (!table.has(key)) table.set(key, make());
  return table.get(key)!;
}

/** `make`, whose answer for an object is kept as long as that is. */
export function memoized<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const table = new WeakMap<K, V>();
  return (key) => memo(table, key, () => make(key));
}

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
