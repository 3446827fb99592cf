import { soon } from "../common/timers.js";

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
