"use client";
import { useEffect, useMemo, useReducer, type ReactNode } from "react";
import { describe, fail } from "../common/errors.js";
import { useApp } from "../react/context.js";
import type { App } from "../types/index.js";
import { Panes } from "./Panes.js";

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
  // Nothing is drawn before mounting: in server HTML the styles would be attributes, which a strict policy blocks.
  const graph = useMemo(() => (version ? app.graph() : undefined), [app, version]);
  return (
    <section aria-label="Module inspector">
      {graph && <Panes app={app} graph={graph} height={height} />}
    </section>
  );
}
