"use client";
// A part of the page may have to see other state than its store has: that of a snapshot which is not applied yet,
// or that which the server rendered.
import { createContext, useContext, useMemo, type ReactNode } from "react";
import { ReactReduxContext, type ReactReduxContextValue } from "react-redux";
import type { AppForReact } from "../app/forReact.js";
import type { Instance } from "../container/records.js";
import { readPath } from "../objects.js";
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
    const isSame =
      last?.args.length === args.length && last.args.every((arg, at) => Object.is(arg, args[at]));
    if (!last || !isSame) last = { args, result: work(...args) };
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
