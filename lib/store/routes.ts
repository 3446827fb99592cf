/** Who handles which action type. Under `undefined` are those that hear every action. */
export interface Routes<T> {
  add: (type: string | undefined, item: T) => void;
  remove: (type: string | undefined, item: T) => void;
  get: (type: string | undefined) => T | Set<T> | undefined;
}

/** Most types have one handler, so a set is made only for the second. */
export function createRoutes<T extends object>(): Routes<T> {
  const table = new Map<string | undefined, T | Set<T>>();
  return {
    add(type, item) {
      const known = table.get(type);
      if (known instanceof Set) known.add(item);
      else table.set(type, known ? new Set([known, item]) : item);
    },
    remove(type, item) {
      const known = table.get(type);
      if (known instanceof Set ? known.delete(item) && !known.size : known === item) table.delete(type);
    },
    get: (type) => table.get(type),
  };
}
