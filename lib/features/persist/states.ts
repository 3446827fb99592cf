import { stateOf } from "../../module/state.js";
import type { App, BoundModule, KindTools } from "../../types/index.js";

/**
 * The states of an app's stored modules. Those that start together get theirs in one action, since each action copies
 * the part of the state that they share.
 */
export interface States {
  get: (module: BoundModule) => unknown;
  set: (module: BoundModule, state: unknown) => void;
  /** Collects what is set for this module, until `release`. */
  hold: (module: BoundModule) => void;
  /** Hands over what has been collected. */
  flush: () => void;
  release: () => void;
  /** Forgets what has been collected for a module. */
  drop: (module: BoundModule) => void;
}

export function createStates(app: App, tools: KindTools): States {
  const held = new Set<BoundModule>();
  let collected = new Map<BoundModule, unknown>();

  const get = (module: BoundModule): unknown =>
    collected.has(module) ? collected.get(module) : stateOf(module, app.store.getState());

  function flush(): void {
    if (!collected.size) return;
    const states = collected;
    collected = new Map();
    tools.setStates(states);
  }

  return {
    get,
    flush,
    set(module, state) {
      if (state === get(module)) return;
      collected.set(module, state);
      if (!held.has(module)) flush();
    },
    hold: (module) => void held.add(module),
    release() {
      held.clear();
      flush();
    },
    drop: (module) => void collected.delete(module),
  };
}
