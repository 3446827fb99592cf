"use client";
// A part of the page may have to see other state than its store has: that of a snapshot which is not applied yet,
// or that which the server rendered.
import { createContext, useContext, useMemo, type ReactNode } from "react";
import { ReactReduxContext, type ReactReduxContextValue } from "react-redux";
import type { AppForReact } from "../app/forReact.js";
import { isSameList, readPath } from "../common/objects.js";
import type { Instance } from "../container/records.js";
import type { ModularStore } from "../store/createStore.js";
import { applyEdits, type Edit } from "../store/edits.js";

/** How a part of the page sees one app's state. Both functions give the same object until something changes. */
export interface Overlay {
  layOver?: ((root: unknown) => unknown) | undefined;
  getServerState: () => unknown;
  /** The lazy modules that the snapshots above have loaded, on the server and in the browser alike. */
  loaded?: () => Instance[];
}

export type Overlays = ReadonlyMap<ModularStore, Overlay>;

const OverlaysContext = /* @__PURE__ */ createContext<Overlays>(/* @__PURE__ */ new Map());

export const useOverlays = (): Overlays => useContext(OverlaysContext);

/** Keeps the last result for as long as the arguments stay the same. */
export function keepLast<Args extends unknown[], T>(work: (...args: Args) => T): (...args: Args) => T {
  let last: { args: Args; result: T } | undefined;
  return (...args) => {
    if (!last || !isSameList(last.args, args)) last = { args, result: work(...args) };
    return last.result;
  };
}

/** What the server rendered an app with, outside any overlay. A module that a render loads has its initial state. */
export function serverStateOf(app: AppForReact): () => unknown {
  const fill = keepLast((root: unknown, _count: number) => {
    const edits = [...app.modules.values()].flatMap(({ info }): Edit | [] =>
      info?.path && readPath(root, info.path) === undefined
        ? { path: info.path, value: info.initialState }
        : [],
    );
    return applyEdits(root, edits);
  });
  const isServer = typeof window === "undefined";
  return () => fill(app.serverState ?? (isServer ? app.store.peek() : app.firstState), app.modules.size);
}

/** Has every hook below, of react-redux or of this library, read the app's state through the overlay. */
export function WithOverlay(props: { app: AppForReact; overlay: Overlay; children: ReactNode }): ReactNode {
  const { app, overlay, children } = props;
  const above = useOverlays();
  const outer = useContext(ReactReduxContext);
  const overlays = useMemo(() => new Map(above).set(app.store, overlay), [above, app, overlay]);
  const context = useMemo(() => {
    const { layOver, getServerState } = overlay;
    const { redux, peek } = app.store;
    const laid = layOver && {
      store: { ...redux, getState: () => layOver(redux.getState()) },
      peek: () => layOver(peek()),
    };
    return { ...outer, ...laid, getServerState } as ReactReduxContextValue;
  }, [outer, app, overlay]);
  return (
    <OverlaysContext.Provider value={overlays}>
      <ReactReduxContext.Provider value={context}>{children}</ReactReduxContext.Provider>
    </OverlaysContext.Provider>
  );
}

/**
 * A scope sees its parents' state as the page around it does. A render may add to what the scope tracks, so that is
 * looked up at each read. There is no overlay if the page around it has neither one nor a snapshot.
 */
export function overlayOfScope(scope: AppForReact, above: Overlays): Overlay | undefined {
  if (!above.size && !scope.parent?.serverState) return undefined;
  const onServer = new Map<ModularStore, () => unknown>();
  for (let app = scope.parent; app; app = app.parent)
    onServer.set(app.store, above.get(app.store)?.getServerState ?? serverStateOf(app));

  /** Gives a function that puts into a root the tracked parts of what `rootOf` gives. */
  function tracking(rootOf: (source: ModularStore) => unknown): (root: unknown) => unknown {
    const tracked = () => [...(scope.tracked?.values() ?? [])];
    const put = keepLast((root: unknown, ...values: unknown[]) =>
      applyEdits(
        root,
        tracked().map(({ path }, at) => ({ path, value: values[at] })),
      ),
    );
    return (root) => put(root, ...tracked().map(({ source, path }) => readPath(rootOf(source), path)));
  }

  const own = serverStateOf(scope);
  const asOnServer = tracking((source) => onServer.get(source)?.());
  const isLaidOver = [...above.values()].some(({ layOver }) => layOver);
  const asSeen = (source: ModularStore): unknown => {
    const root = source.redux.getState();
    return above.get(source)?.layOver?.(root) ?? root;
  };
  return { getServerState: () => asOnServer(own()), layOver: isLaidOver ? tracking(asSeen) : undefined };
}
