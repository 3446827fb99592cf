"use client";
import { useEffect, useMemo, useRef, useSyncExternalStore } from "react";
import { bindActions } from "../app/bindToStore.js";
import { changedPathsOf } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { infoIn, infoOf } from "../module/info.js";
import { stateOf } from "../module/state.js";
import { addReading, noteWake } from "../tracking/explained.js";
import { createPathWatches, type PathWatches, type StateSource } from "../tracking/places.js";
import type { AnyModule, BoundActions, StateOf } from "../types/index.js";
import { useRedux } from "./context.js";
import { fakes, featureOf, type ModuleFrom } from "./reads/argument.js";
import { useDescription } from "./reads/useDescription.js";

/** A module's action creators, bound to the store. The object is stable. */
export function useActions<Module extends ModuleFrom<"useModule(Factory)">>(
  module: Module,
): BoundActions<Module> {
  const { dispatch } = useRedux("useActions").store;
  const actions = featureOf(module, "actions", "useActions");
  return useMemo(() => bindActions(actions, dispatch) as BoundActions<Module>, [actions, dispatch]);
}

/** This instance's state, or a selection from it. No other module's change runs `select` or wakes the component. */
export function useModuleState<Module extends ModuleFrom<"useModule(Factory)">>(
  module: Module,
): StateOf<Module>;
export function useModuleState<Module extends ModuleFrom<"useModule(Factory)">, Selected>(
  module: Module,
  select: (state: StateOf<Module>) => Selected,
): Selected;
export function useModuleState(module: AnyModule, select?: (state: unknown) => unknown): unknown {
  const { store, getServerState, peek } = useRedux("useModuleState");
  if (DEV && fakes.has(module) && !infoIn(module)) {
    fail("BAD_ARGUMENT", "useModuleState got a fake, which has no state.", {
      fix: "Read a faked module with useValues, or use the real module with `preloadedState`.",
    });
  }
  const { path } = infoOf(module, "useModuleState");
  if (select !== undefined && typeof select !== "function") {
    fail(
      "BAD_ARGUMENT",
      DEV && `useModuleState takes a function of the module's state, got ${describe(select)}.`,
    );
  }

  const { subscribe, catchUp } = useMemo(() => {
    const { watch, catchUp } = watchesOf(store);
    // A module that is wired by hand has no fixed path, so its components hear every action.
    return { catchUp, subscribe: (wake: () => void) => (path ? watch(path, wake) : store.subscribe(wake)) };
  }, [store, path]);
  const read = useMemo(() => createSelect(module, select), [module, select]);
  // eslint-disable-next-line react-hooks/rules-of-hooks -- DEV never changes
  if (DEV) useExplained(store, module, () => read(peek()));
  function current(): unknown {
    // An instance whose arrival is not announced yet is missing from this root, and has its initial state.
    const root = peek();
    catchUp(root);
    return read(root);
  }
  return useSyncExternalStore(subscribe, current, getServerState ? () => read(getServerState()) : current);
}

/** Tells the inspector that the component reads a module's state, and when that wakes it. */
function useExplained(store: StateSource, module: AnyModule, read: () => unknown): void {
  const { path } = infoOf(module, "useModuleState");
  const description = useDescription(store, module);
  const latest = useRef({ description, read });
  useEffect(() => void (latest.current = { description, read }));
  useEffect(() => {
    if (!path) return undefined;
    const { description: own } = latest.current;
    const attempt = (): unknown => {
      try {
        return latest.current.read();
      } catch (error) {
        return error;
      }
    };
    let value = attempt();
    const remove = addReading({ description: own, paths: () => [path] });
    const unwatch = watchesOf(store).watch(path, () => {
      if (!Object.is(value, (value = attempt()))) noteWake(own, path);
    });
    return () => (remove(), unwatch());
  }, [store, path]);
}

const watches = /* @__PURE__ */ new WeakMap<StateSource, PathWatches>();

function watchesOf(store: StateSource): PathWatches {
  const { getState, subscribe } = store;
  const found =
    watches.get(store) ?? createPathWatches({ getState, subscribe, changedPaths: changedPathsOf(store) });
  watches.set(store, found);
  return found;
}

/** Selects again only when the module's state has changed, so `select` may build a new object. */
function createSelect(module: AnyModule, select?: (state: unknown) => unknown): (root: unknown) => unknown {
  let last: { state: unknown; selected: unknown } | undefined;
  return (root) => {
    const state = stateOf(module, root);
    if (!select) return state;
    if (!last || !Object.is(last.state, state)) last = { state, selected: select(state) };
    return last.selected;
  };
}
