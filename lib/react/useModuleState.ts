"use client";
import { useCallback, useMemo, useSyncExternalStore } from "react";
import { bindActions } from "../app/bindToStore.js";
import { changedPathsOf } from "../app/forReact.js";
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { infoOf } from "../module/info.js";
import { stateOf } from "../module/state.js";
import { watchPath } from "../tracking/watchPath.js";
import type { AnyModule, BoundActions, StateOf } from "../types/index.js";
import { useRedux } from "./context.js";

/** A module's action creators, bound to the store. The object is stable. */
export function useActions<Module extends AnyModule>(module: Module): BoundActions<Module> {
  const { dispatch } = useRedux("useActions").store;
  const { actions } = infoOf(module, "useActions").module;
  return useMemo(() => bindActions(actions, dispatch) as BoundActions<Module>, [actions, dispatch]);
}

/** This instance's state, or a selection from it. No other module's change runs `select` or wakes the component. */
export function useModuleState<Module extends AnyModule>(module: Module): StateOf<Module>;
export function useModuleState<Module extends AnyModule, Selected>(
  module: Module,
  select: (state: StateOf<Module>) => Selected,
): Selected;
export function useModuleState(module: AnyModule, select?: (state: unknown) => unknown): unknown {
  const { store, getServerState, peek } = useRedux("useModuleState");
  const { path } = infoOf(module, "useModuleState");
  if (select !== undefined && typeof select !== "function") {
    fail(
      "BAD_ARGUMENT",
      DEV && `useModuleState takes a function of the module's state, got ${describe(select)}.`,
    );
  }

  const subscribe = useCallback(
    (wake: () => void) =>
      path ? watchPath(store, path, wake, changedPathsOf(store)) : store.subscribe(wake),
    [store, path],
  );
  const read = useMemo(() => createReader(module, select), [module, select]);
  // Until its arrival is announced, an instance has its initial state.
  const current = (): unknown => read(peek());
  return useSyncExternalStore(subscribe, current, getServerState ? () => read(getServerState()) : current);
}

/** Selects again only when the module's state has changed, so `select` may build a new object. */
function createReader(module: AnyModule, select?: (state: unknown) => unknown): (root: unknown) => unknown {
  let last: { state: unknown; selected: unknown } | undefined;
  return (root) => {
    const state = stateOf(module, root);
    if (!select) return state;
    if (!last || !Object.is(last.state, state)) last = { state, selected: select(state) };
    return last.selected;
  };
}
