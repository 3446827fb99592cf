import { takesMore } from "../app/bindToStore.js";

export type Callable = (...args: unknown[]) => unknown;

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
