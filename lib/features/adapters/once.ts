/** Remembers what was made of an object under a name, so that adapting it twice gives one factory. */
export function createMemory(): <Made>(source: object, name: string, make: () => Made) => Made {
  const made = new WeakMap<object, Map<string, unknown>>();
  return (source, name, make) => {
    const byName = made.get(source) ?? new Map<string, unknown>();
    made.set(source, byName);
    if (!byName.has(name)) byName.set(name, make());
    return byName.get(name) as never;
  };
}
