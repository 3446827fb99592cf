import { homeOf } from "../app/child.js";
import { cores, type Core } from "../app/core.js";
import { asShared } from "../container/references.js";
import { fail } from "../errors.js";
import { BOOKS } from "../module/facts.js";
import { readPath } from "../module/state.js";
import type { App, ChildOptions, Ref } from "../types/index.js";
import { applyEdits } from "../store/objects.js";
import { keeperOf, quietly, type Kept } from "./keeper.js";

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
  /** The component that mounted it first. */
  owner?: object;
  /** Starts the app, once, and marks it as the scope whose state counts for its `id`. */
  start: () => void;
}

/** The newest mounted scope of each id. Its successor renders before it has unmounted and saved its state. */
const activeByApp = new WeakMap<Core, Map<string, Scope>>();

const pathOf = (id: string): string[] => [BOOKS, "@scopes", id];

export function createScope(parent: Core, { id, persist, ...options }: ScopeOptions): Scope {
  if (persist && typeof id !== "string") fail("BAD_ARGUMENT", "<AppScope persist> needs an `id`.");
  const active = activeByApp.get(parent) ?? new Map<string, Scope>();
  activeByApp.set(parent, active);
  const key = persist ? id : undefined;
  const mounted = key !== undefined && active.get(key);
  const saved = mounted
    ? stateToKeep(mounted)
    : key !== undefined && readPath(parent.hub.peek(), pathOf(key));

  const app = quietly(parent, () =>
    parent.app.child(saved ? { ...options, preloadedState: saved } : options),
  );
  const core = cores.get(app) as Core;
  if (parent.serverState) core.serverState = asOnServer(core, parent, options.bridge?.track);

  let isStarted = false;
  const scope: Scope = {
    parent,
    app,
    mounted: 0,
    expected: false,
    dropped: false,
    start() {
      if (isStarted || core.phase === "disposed") return;
      isStarted = true;
      if (key !== undefined) active.set(key, scope);
      void app.start();
    },
    drop() {
      scope.dropped = true;
      if (key !== undefined && active.get(key) === scope) {
        active.delete(key);
        parent.hub.announce("scope", [], [{ path: pathOf(key), value: stateToKeep(scope) }]);
      }
      void app.dispose();
    },
  };
  keeperOf(parent).touch(scope);
  return scope;
}

/** A scope's state, with that of the persisted scopes that are mounted inside it and have not saved theirs yet. */
function stateToKeep({ app }: Scope): unknown {
  const inner = [...(activeByApp.get(cores.get(app) as Core) ?? [])];
  const edits = inner.map(([id, scope]) => ({ path: pathOf(id), value: stateToKeep(scope) }));
  return applyEdits(app.store.getState(), edits);
}

/** What a server rendered the scope with: its state before starting, and the tracked state of the snapshot. */
function asOnServer(core: Core, parent: Core, track: readonly Ref[] = []): unknown {
  const edits = track.flatMap((ref) => {
    const [home, mounts] = homeOf(parent, asShared(ref));
    return mounts.map(({ path }) => ({ path, value: readPath(home.serverState, path) }));
  });
  return applyEdits(core.hub.store.getState(), edits);
}
