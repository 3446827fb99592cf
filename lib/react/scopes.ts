import type { Core } from "../app/core.js";
import { fail } from "../errors.js";
import { BOOKS } from "../module/facts.js";
import { readPath } from "../module/state.js";
import type { App } from "../module/types/app.js";
import type { ChildOptions } from "../module/types/options.js";
import { keeperOf, type Kept } from "./keeper.js";

export interface ScopeOptions extends ChildOptions {
  /** Names the scope. When it changes, the scope starts anew. */
  id?: string | undefined;
  /** Keeps the state in the parent's store, under `id`, while the scope is unmounted. */
  persist?: boolean | undefined;
}

/** The child app of one `<AppScope>`. */
export interface Scope extends Kept {
  parent: Core;
  app: App;
  dropped: boolean;
  /** Marks it as the scope whose state counts for its `id`. */
  activate: () => void;
}

/** The newest mounted scope of each id. Its successor renders before it has unmounted and saved its state. */
const activeByApp = new WeakMap<Core, Map<string, Scope>>();

export function createScope(parent: Core, { id, persist, ...options }: ScopeOptions): Scope {
  if (persist && typeof id !== "string") fail("BAD_ARGUMENT", "<AppScope persist> needs an `id`.");
  const active = activeByApp.get(parent) ?? new Map<string, Scope>();
  activeByApp.set(parent, active);
  const key = persist ? id : undefined;
  const path = [BOOKS, "@scopes", key ?? ""];
  const saved =
    key !== undefined && (active.get(key)?.app.store.getState() ?? readPath(parent.hub.peek(), path));

  const app = parent.hub.defer(() =>
    parent.app.child(saved ? { ...options, preloadedState: saved } : options),
  );
  const scope: Scope = {
    parent,
    app,
    mounted: 0,
    expected: false,
    dropped: false,
    activate: () => void (key !== undefined && active.set(key, scope)),
    drop() {
      scope.dropped = true;
      if (key !== undefined && active.get(key) === scope) {
        active.delete(key);
        parent.hub.announce("scope", [], [{ path, value: app.store.getState() }]);
      }
      void app.dispose();
    },
  };
  keeperOf(parent).touch(scope);
  return scope;
}
