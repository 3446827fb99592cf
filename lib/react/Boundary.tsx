"use client";
// The error boundaries of isolation. `isolated()` brings them, so other apps do not bundle them.
import { Component, Suspense, useSyncExternalStore, type ReactNode } from "react";
import { reported } from "../common/errors.js";
import { soon } from "../common/timers.js";
import { nameOf } from "../container/instance.js";
import type { Guarded } from "./context.js";

export interface BoundaryProps {
  /** The isolated module that the children belong to. With none, they are the host's, inside such a module's view. */
  guarded?: Guarded | undefined;
  fallback?: ReactNode;
  children?: ReactNode;
}

/** What the host's components have thrown. It goes past the boundaries of isolated modules. */
const hostFaults = /* @__PURE__ */ new WeakSet<object>();
/** The same for a thrown string or the like, which counts only while React passes it on. */
const hostTexts = /* @__PURE__ */ new Set<unknown>();

function noteHostFault(error: unknown): void {
  if (Object(error) === error) return void hostFaults.add(error as object);
  hostTexts.add(error);
  soon(() => hostTexts.delete(error));
}

const isHostFault = (error: unknown): boolean => hostFaults.has(error as object) || hostTexts.has(error);

class Catch extends Component<BoundaryProps, { caught?: [unknown] }> {
  override state: { caught?: [unknown] } = {};

  static getDerivedStateFromError(error: unknown): { caught: [unknown] } {
    return { caught: [error] };
  }

  override componentDidCatch(error: unknown): void {
    const { app, instance } = this.props.guarded as Guarded;
    const source = { module: nameOf(instance), feature: "views" };
    app.isolator()?.contain(instance, error, source, reported.has(error as object));
  }

  override render(): ReactNode {
    const { guarded, children } = this.props;
    if (!this.state.caught) return children;
    const [error] = this.state.caught;
    if (!guarded) noteHostFault(error);
    // The host may have come to need the module since it was first rendered.
    if (!guarded?.app.isolator()?.of(guarded.instance) || isHostFault(error)) throw error;
    return null;
  }
}

function Isolated({ guarded, fallback, children }: BoundaryProps & { guarded: Guarded }): ReactNode {
  const isEjected = (): boolean => guarded.instance.isEjected;
  if (useSyncExternalStore(guarded.app.app.onGraphChange, isEjected, isEjected)) return null;
  // A view that never stops suspending must not hold the page up. On a server, only a Suspense boundary stops an error.
  return (
    <Catch guarded={guarded}>
      <Suspense fallback={fallback}>{children}</Suspense>
    </Catch>
  );
}

export function Boundary(props: BoundaryProps): ReactNode {
  return props.guarded ? <Isolated {...props} guarded={props.guarded} /> : <Catch>{props.children}</Catch>;
}
