"use client";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import type { AppForReact } from "../../app/forReact.js";
import { checkSnapshot, editsFor } from "../../app/snapshot/state.js";
import type { SharedRef } from "../../container/markers.js";
import { applyEdits } from "../../store/edits.js";
import type { Snapshot } from "../../types/index.js";
import { useAppForReact } from "../context.js";
import { keepLast, serverStateOf, useOverlays, WithOverlay, type Overlay } from "../overlay.js";
import { share, waitFor, type SharedLoad } from "../sharedLoads.js";
import { useHeld, useSharedLoad } from "../useModule.js";
import { useBrowserLayoutEffect } from "../useResource.js";
import { createVisit, type Visit } from "./visit.js";

export interface HydrateProps {
  /** What `app.snapshot()` gave on the server. */
  snapshot: Snapshot;
  children?: ReactNode;
}

/** What one `<Hydrate>` has on screen. It has nothing before its commit, or while an `<Activity>` hides it. */
interface Screen {
  visit?: Visit | undefined;
  snapshot?: Snapshot;
}

const visits = /* @__PURE__ */ new WeakMap<SharedLoad, Visit>();

/** Gives the running app a snapshot. It suspends for lazy code, and the children first render with that state. */
export function Hydrate({ snapshot, children }: HydrateProps): ReactNode {
  const app = useAppForReact("<Hydrate>");
  checkSnapshot(snapshot);
  const [screen] = useState<Screen>({});
  const fresh = createVisit(app, snapshot, screen.snapshot);
  const shared = useHeld(app, share(app, snapshot, snapshot, fresh.begin));
  // The visit that began the load, in a render that may have suspended since.
  const visit = visits.get(shared) ?? fresh;
  visits.set(shared, visit);

  const above = useOverlays().get(app.store);
  const overlay = useMemo(
    () => ({
      ...overlayFor(app, snapshot, visit, screen, above),
      loaded: () => [...(above?.loaded?.() ?? []), ...shared.load.holds.map(({ instance }) => instance)],
    }),
    [app, snapshot, shared, visit, screen, above],
  );
  const { load } = shared;
  if (load.error) shared.raise(load.error);
  if (load.state === "loading") waitFor(load);

  return (
    <WithOverlay app={app} overlay={overlay}>
      <Commit snapshot={snapshot} visit={visit} screen={screen} />
      {load.refs.map((ref) => (
        <Hold key={app.registry.idOf(ref)} app={app} module={ref} />
      ))}
      {children}
    </WithOverlay>
  );
}

function overlayFor(
  app: AppForReact,
  snapshot: Snapshot,
  visit: Visit,
  screen: Screen,
  above?: Overlay,
): Overlay {
  const layOver = keepLast(visit.layOver);
  const below = above?.getServerState ?? serverStateOf(app);
  const onServer = keepLast((root: unknown) =>
    applyEdits(root, app.store.merged(editsFor(app.store, snapshot.state, root), root)),
  );
  return {
    getServerState: () => onServer(below()),
    layOver(root) {
      const seen = above?.layOver?.(root) ?? root;
      return screen.visit === visit ? seen : layOver(seen);
    },
  };
}

/** As the first child, it sets the state before any other child's effect can dispatch. */
function Commit({ snapshot, visit, screen }: { snapshot: Snapshot; visit: Visit; screen: Screen }): null {
  useBrowserLayoutEffect(() => {
    // Suspense runs layout effects again when it shows what it had hidden.
    if (screen.visit === visit) return;
    Object.assign(screen, { visit, snapshot });
    const error = visit.commit()?.error;
    if (error) throw error;
  }, [snapshot, visit, screen]);
  useEffect(() => () => void (screen.visit === visit && (screen.visit = undefined)), [visit, screen]);
  return null;
}

/** A snapshot's own hold ends as soon as anything else has the module, such as the page that is about to leave. */
function Hold({ app, module }: { app: AppForReact; module: SharedRef }): null {
  useSharedLoad(app, module, "<Hydrate>");
  return null;
}
