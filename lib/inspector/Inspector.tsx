"use client";
import { useEffect, useMemo, useReducer, useRef, useState, type ReactNode } from "react";
import type { AppForReact } from "../app/forReact.js";
import { describe, fail } from "../common/errors.js";
import { useApp } from "../react/context.js";
import type { App } from "../types/index.js";
import { findCouplings, type Coupling } from "./couplings.js";
import { createHistory, type ActionHistory } from "./history.js";
import { internalsOf } from "./internals.js";
import { Panes } from "./Panes.js";
import { withCouplings } from "./relations.js";

export interface InspectorProps {
  /** By default, the app of the nearest `<AppProvider>` or `<AppScope>`. */
  app?: App | undefined;
  /** Pixels, or any CSS length. The default is 600. */
  height?: number | string | undefined;
}

/** Draws an app's live graph, with each instance's status, holders and state. It changes nothing in the app. */
export function Inspector({ app, height = 600 }: InspectorProps): ReactNode {
  if (app === undefined) return <NearestApp height={height} />;
  if (typeof (app as Partial<App> | null)?.onGraphChange !== "function") {
    fail("BAD_ARGUMENT", `<Inspector> takes the app that createApp returned, got ${describe(app)}.`);
  }
  return <LiveGraph app={app} height={height} />;
}

function NearestApp({ height }: { height: number | string }): ReactNode {
  return <LiveGraph app={useApp()} height={height} />;
}

function LiveGraph({ app, height }: { app: App; height: number | string }): ReactNode {
  // A count rather than the graph itself, so that a burst of changes is read once.
  const [version, bump] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    bump();
    return app.onGraphChange(bump);
  }, [app]);
  const internals = internalsOf(app, "<Inspector>");
  const history = useMemo(() => createHistory(internals), [internals]);
  const couplings = useCouplings(internals, history, version);
  // Nothing is drawn before mounting: in server HTML the styles would be attributes, which a strict policy blocks.
  const graph = useMemo(
    () => (version ? withCouplings(app.graph(), JSON.parse(couplings) as Coupling[]) : undefined),
    [app, version, couplings],
  );
  return (
    <section aria-label="Module inspector">
      {graph && <Panes app={app} graph={graph} history={history} height={height} />}
    </section>
  );
}

/** The couplings as text, which is equal while they stay the same. Components mount with no action, so it also looks each second. */
function useCouplings(app: AppForReact, history: ActionHistory, version: number): string {
  const [text, setText] = useState("[]");
  const shown = useRef(text);
  useEffect(() => {
    function look(): void {
      const next = JSON.stringify(findCouplings(app));
      if (next !== shown.current) setText((shown.current = next));
    }
    look();
    const timer = setInterval(look, 1000);
    return () => clearInterval(timer);
  }, [app, version]);
  // The history records for as long as the inspector is mounted, whichever timeline is shown.
  useEffect(() => history.subscribe(() => undefined), [history]);
  return text;
}
