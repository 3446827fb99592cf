import type { Dispatch } from "redux";

type Members = Record<string, unknown>;
export type Callable = (...args: unknown[]) => unknown;

/** Maps the functions of a module's `actions` or `selectors`. Dependency entries nest. */
function mapMembers(members: object, map: (member: Callable) => PropertyDescriptor, skip?: string): Members {
  const result: Members = {};
  for (const [key, member] of Object.entries(members) as [string, unknown][]) {
    if (key === skip || Object(member) !== member) continue;
    const mapped =
      typeof member === "function"
        ? map(member as Callable)
        : { value: mapMembers(member as object, map, skip) };
    Object.defineProperty(result, key, { ...mapped, enumerable: true });
  }
  return result;
}

export const bindActions = (actions: object, dispatch: Dispatch): Members =>
  mapMembers(
    actions,
    (creator) => ({ value: (...args: unknown[]) => dispatch(creator(...args) as never) }),
    "types",
  );

/**
 * A selector that declares parameters after the state becomes a function of those. Any other is a getter.
 * A memoised selector and a slice's wrapper declare none of their own, so what they call is asked.
 */
export const bindSelectors = (selectors: object, getState: () => unknown): Members =>
  mapMembers(selectors, (select) =>
    takesMore(select)
      ? { value: (...args: unknown[]) => select(getState(), ...args) }
      : { get: () => select(getState()) },
  );

export function takesMore(given: Callable & { unwrapped?: Callable }): boolean {
  const select: Callable & { dependencies?: Callable[] } = given.unwrapped ?? given;
  return select.length > 1 || !!select.dependencies?.some(takesMore);
}

/** One key of a module's `selectors` or `actions`: a function, or a group such as a dependency entry. */
export type Member =
  | { key: string; group: object }
  | { key: string; group?: undefined; call: Callable; takesArguments: boolean };

const known = /* @__PURE__ */ new WeakMap<object, Member[]>();

export function membersOf(group: object): Member[] {
  let members = known.get(group);
  if (!members) {
    members = Object.entries(group).flatMap(([key, value]: [string, unknown]): Member[] => {
      if (typeof value === "function")
        return [{ key, call: value as Callable, takesArguments: takesMore(value as Callable) }];
      return typeof value === "object" && value ? [{ key, group: value }] : [];
    });
    known.set(group, members);
  }
  return members;
}
