/** Remembers a pure function of a few numbers. The oldest values are forgotten, so real arguments cannot fill memory. */
export function memoize<A extends number[], T>(f: (...args: A) => T): (...args: A) => T {
  const known = new Map<string, T>();
  return (...args) => {
    const key = args.join();
    let value = known.get(key);
    if (value === undefined) {
      value = f(...args);
      if (known.size === 1024) known.delete(known.keys().next().value as string);
      known.set(key, value);
    }
    return value;
  };
}
