import type { AppForReact } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { readPath } from "../common/objects.js";
import { BOOKS } from "../module/info.js";
import { applyEdits } from "../store/edits.js";
import type { App, ChildOptions } from "../types/index.js";
import { interfaceOf } from "./AppProvider.js";
import { overlayOfScope } from "./overlay.js";
import { deferred, resourcesOf, type Resource } from "./resources.js";

export interface ScopeOptions extends ChildOptions {
  /** Names the scope. When it changes, the scope starts anew. */
  id?: string | undefined;
  /** Keeps the state in the parent's store, under `id`, while the scope is unmounted. */
  persist?: boolean | undefined;
}

/** The child app of one `<AppScope>`. */
export interface Scope extends Resource {
  parent: AppForReact;
  app: App;
  dropped: boolean;
  /** The component that mounted it first. */
  owner?: object;
  /** Starts the app, once, and marks it as the scope whose state counts for its `id`. */
  start: () => void;
}

/** The newest mounted scope of each id. Its successor renders before it has unmounted and saved its state. */
const activeByApp = /* @__PURE__ */ new WeakMap<AppForReact, Map<string, Scope>>();

const pathOf = (id: string): string[] => [BOOKS, "@scopes", id];

export function createScope(parent: AppForReact, { id, persist, ...options }: ScopeOptions): Scope {
  if (persist && typeof id !== "string") fail("BAD_ARGUMENT", DEV && "<AppScope persist> needs an `id`.");
  const active = activeByApp.get(parent) ?? new Map<string, Scope>();
  activeByApp.set(parent, active);
  const key = persist ? id : undefined;
  const mounted = key !== undefined && active.get(key);
  const saved = mounted
    ? stateToKeep(mounted)
    : key !== undefined && readPath(parent.store.peek(), pathOf(key));

  const app = deferred(parent, () =>
    parent.app.child({
      ...options,
      id: id === undefined ? id : String(id),
      ...(saved ? { preloadedState: saved } : {}),
    }),
  );
  const child = interfaceOf(app);
  if (parent.serverState) {
    // For the kinds' providers, which are above the scope's overlay.
    child.serverState = app.store.getState();
    child.serverState = overlayOfScope(child, new Map())?.getServerState();
  }

  let isStarted = false;
  const scope: Scope = {
    parent,
    app,
    mounted: 0,
    expected: false,
    dropped: false,
    start() {
      if (isStarted || child.isDisposed()) return;
      isStarted = true;
      if (key !== undefined) active.set(key, scope);
      void app.start();
    },
    drop() {
      scope.dropped = true;
      if (key !== undefined && active.get(key) === scope) {
        active.delete(key);
        parent.store.announce("scope", [], [{ path: pathOf(key), value: stateToKeep(scope) }]);
      }
      void app.dispose();
    },
  };
  resourcesOf(parent).touch(scope);
  return scope;
}

/** A scope's state, with that of the persisted scopes that are mounted inside it and have not saved theirs yet. */
function stateToKeep({ app }: Scope): unknown {
  const inner = [...(activeByApp.get(interfaceOf(app)) ?? [])];
  const edits = inner.map(([id, scope]) => ({ path: pathOf(id), value: stateToKeep(scope) }));
  return applyEdits(app.store.getState(), edits);
}
