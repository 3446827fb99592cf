import { soon } from "../timers.js";

type Handler = Required<Pick<ProxyHandler<object>, "get" | "has">>;

/**
 * React's development build reads every getter of a prop that has changed, to log it, and a throw there stops all
 * roots for good. It first asks whether the prop is an element. After that question each getter may fail once, in the
 * same task, and gives its error as the value.
 */
export function excuseInspection<Traps extends Handler>(traps: Traps): Traps {
  const [get, has] = [traps.get.bind(traps), traps.has.bind(traps)];
  let excused: Set<PropertyKey> | undefined;

  function notice(key: PropertyKey): void {
    if (key !== "$$typeof") return;
    excused = new Set();
    soon(() => (excused = undefined));
  }

  return Object.assign(traps, {
    has(target, key) {
      notice(key);
      return has(target, key);
    },
    get(target, key, receiver): unknown {
      notice(key);
      try {
        return get(target, key, receiver);
      } catch (error) {
        if (!excused || excused.has(key)) throw error;
        excused.add(key);
        return error;
      }
    },
  } satisfies Handler);
}
