/** `make`, run once for each object that it is given. The result lives as long as that object. */
export function cached<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    const known = results.get(key);
    return known ?? (results.set(key, make(key)).get(key) as V);
  };
}
