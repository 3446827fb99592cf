import type { Dispatch } from "redux";
import { soon } from "../common/timers.js";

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

type Handler = Required<Pick<ProxyHandler<object>, "get" | "has">>;

interface Excuse {
  begin: () => void;
  attempt: (key: PropertyKey, read: () => unknown) => unknown;
}

const ELEMENT_MARK = "$$typeof";

/**
 * React's development build reads every getter of a prop that has changed, to log it, and a throw there stops all
 * roots for good. It first asks whether the prop is an element. After that question each getter may fail once, in the
 * same task, and gives its error as the value.
 */
function createExcuse(): Excuse {
  let excused: Set<PropertyKey> | undefined;
  return {
    begin() {
      excused = new Set();
      soon(() => (excused = undefined));
    },
    attempt(key, read) {
      try {
        return read();
      } catch (error) {
        if (!excused || excused.has(key)) throw error;
        excused.add(key);
        return error;
      }
    },
  };
}

/** Makes a proxy's traps safe for React to log. */
export function excuseTraps<Traps extends Handler>(traps: Traps): Traps {
  const [get, has] = [traps.get.bind(traps), traps.has.bind(traps)];
  const { begin, attempt } = createExcuse();
  return Object.assign(traps, {
    has(target, key) {
      if (key === ELEMENT_MARK) begin();
      return has(target, key);
    },
    get(target, key, receiver): unknown {
      if (key === ELEMENT_MARK) begin();
      return attempt(key, () => get(target, key, receiver));
    },
  } satisfies Handler);
}

/** A copy of nested getters that is safe for React to log. It is no proxy, which `structuredClone` would refuse. */
export function excuseGetters(values: object): object {
  const { begin, attempt } = createExcuse();
  const copy = {};
  for (const [key, member] of Object.entries(Object.getOwnPropertyDescriptors(values))) {
    if (member.get) member.get = () => attempt(key, () => Reflect.get(values, key));
    else if (typeof member.value === "object") member.value = excuseGetters(member.value as object);
    Object.defineProperty(copy, key, member);
  }
  return ELEMENT_MARK in copy ? copy : Object.defineProperty(copy, ELEMENT_MARK, { get: begin });
}
