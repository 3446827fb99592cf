import { labelOf } from "../container/labels.js";
import { nameOf, type Node } from "../container/node.js";
import type { SharedRef } from "../container/references.js";
import type { Built, Resolver } from "../container/resolver.js";
import { ModulistError } from "../errors.js";
import type { LoadStatus } from "../types/index.js";
import type { Core } from "./core.js";
import { fetchCode, reportFailure } from "./faults.js";
import type { Hold } from "./holds.js";
import { instancesOf } from "./installer.js";
import { drive, reported, type Pending, type Steps } from "./steps.js";

/** Keys come from users' data, so the memory of failed loads is bounded. */
const FAILURES_KEPT = 1000;

/** One load, from the request until its hold is given up. */
export interface Lease {
  ref: SharedRef;
  state: "loading" | "ready" | "failed" | "released";
  /** Set while its module is installed. */
  hold?: Hold | undefined;
  /** What it loaded. */
  value?: unknown;
  error?: ModulistError;
  promise: Promise<void>;
}

export interface Loader {
  /** Installs and holds what has been built. Boot and every later load go through here. */
  admit: (built: Built, by: string) => Hold[];
  /** With `turn`, its code is fetched at once, but nothing is made before that has settled. */
  acquire: (ref: SharedRef, by: string, turn?: Pending) => Lease;
  /** Gives up leases together, so that their modules leave in one action. */
  release: (leases: readonly Lease[]) => void;
  status: (ref: SharedRef) => LoadStatus;
  statusOf: (node: Node) => LoadStatus;
  /** Fails every load that is under way. */
  abort: (error: ModulistError) => void;
}

export const labelFor = (ref: SharedRef): string =>
  ref.$ref === "keyed" ? `${labelOf(ref.target)}#${ref.key}` : labelOf(ref);

export const disposedError = (): ModulistError => new ModulistError("APP_DISPOSED", "The app is disposed.");

export const disabledError = (node: Node): ModulistError =>
  new ModulistError("DISABLED", "It is disabled.", { module: nameOf(node) });

export function createLoader(core: Core, onLoaded: (hold: Hold) => void): Loader {
  /** How to end each load that is under way. */
  const open = new Map<Lease, (error?: ModulistError) => void>();
  const fetching = new Map<string, number>();
  const failures = new Set<string>();

  function admit({ roots, fresh }: Built, by: string): Hold[] {
    core.installer.install(fresh);
    const holds = roots.map((node) => core.holds.add(node, by));
    const instances = instancesOf(fresh);
    if (instances.length) core.hub.announce("load", instances);
    return holds;
  }

  function build(ref: SharedRef): ReturnType<Resolver["build"]> {
    core.hot?.adopt(ref);
    return core.resolver.build([{ ref }]);
  }

  function* load(
    lease: Lease,
    by: string,
    slot: string,
    end: (error?: ModulistError) => void,
    turn: Pending,
  ): Steps {
    const isWanted = (): boolean => {
      if (core.phase === "disposed") end(disposedError());
      return open.has(lease);
    };
    try {
      if (core.installer.isWorking()) yield Promise.resolve();
      if (!isWanted()) return;
      let built;
      while ((built = turn ? core.resolver.survey(lease.ref) : build(lease.ref)).unfetched) {
        fetching.set(slot, (fetching.get(slot) ?? 0) + 1);
        core.changed();
        try {
          yield built.unfetched.length
            ? fetchCode(core, built.unfetched)
            : turn?.then(() => (turn = undefined));
        } finally {
          const left = (fetching.get(slot) ?? 0) - 1;
          if (left) fetching.set(slot, left);
          else fetching.delete(slot);
          if (!open.has(lease)) core.changed();
        }
        if (!isWanted()) return;
      }
      const ready = built;
      (by === "react" ? core.hub.defer : core.hub.batch)(() => {
        const [hold] = admit(ready, by) as [Hold];
        // Whatever heard the module arrive may have given the load up.
        if (!open.has(lease)) return void core.holds.release([hold]);
        lease.hold = hold;
        if (!hold.node.enabled) throw disabledError(hold.node);
        core.holds.start([hold], end);
      });
    } catch (thrown) {
      end(reportFailure(core, thrown, "Loading"));
    }
  }

  function acquire(ref: SharedRef, by: string, turn?: Pending): Lease {
    const slot = core.catalog.slotOf(ref);
    let settle!: (outcome: Pending) => void;
    const promise = reported(new Promise<void>((resolve) => (settle = resolve)));
    const lease: Lease = { ref, state: "loading", promise };

    function end(error?: ModulistError): void {
      if (!open.delete(lease)) return;
      const { hold } = lease;
      if (error) {
        lease.error = error;
        lease.hold = undefined;
        if (lease.state === "loading") fail(lease, slot);
        settle(rejectAfter(hold && core.holds.release([hold]), error));
      } else if (hold) {
        lease.state = "ready";
        lease.value = hold.node.value;
        core.holds.commit([hold.node]);
        onLoaded(hold);
        settle(undefined);
      }
      core.changed();
    }

    open.set(lease, end);
    failures.delete(slot);
    void drive(load(lease, by, slot, end, turn));
    if (lease.state !== "ready") core.track(promise, `loading ${labelFor(ref)}`);
    return lease;
  }

  function fail(lease: Lease, slot: string): void {
    lease.state = "failed";
    failures.add(slot);
    if (failures.size > FAILURES_KEPT) failures.delete(failures.values().next().value as string);
  }

  function release(leases: readonly Lease[]): void {
    const holds = leases.flatMap((lease) => {
      lease.state = "released";
      open.get(lease)?.(
        new ModulistError("CANCELLED", "It was released while it loaded.", { module: labelFor(lease.ref) }),
      );
      const { hold } = lease;
      lease.hold = undefined;
      return hold ?? [];
    });
    if (holds.length) void core.holds.release(holds);
  }

  function statusOf(node: Node): LoadStatus {
    if (!node.needs || !node.enabled) return "idle";
    if (core.lifecycle.failed.has(node)) return "failed";
    return core.phase === "running" && core.lifecycle.timeOf(node) === undefined ? "loading" : "ready";
  }

  return {
    admit,
    acquire,
    release,
    statusOf,
    status(ref) {
      if (core.phase === "disposed") return "idle";
      const node = core.catalog.find(ref);
      if (node?.needs) return statusOf(node);
      const slot = core.catalog.slotOf(ref);
      if (fetching.has(slot) || core.catalog.resolve(ref)[0].fetching) return "loading";
      return failures.has(slot) ? "failed" : "idle";
    },
    abort: (error) => open.forEach((end) => end(error)),
  };
}

/** A load rejects only when all that it did is undone. */
async function rejectAfter(undone: Pending, error: ModulistError): Promise<never> {
  await undone;
  throw error;
}
