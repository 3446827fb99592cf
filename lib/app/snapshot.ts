import { isPlainObject } from "redux";
import { dependenciesOf, inOrder, reach, type Node } from "../container/node.js";
import type { SharedRef } from "../container/references.js";
import { describe, fail } from "../errors.js";
import type { Snapshot } from "../types/index.js";
import type { Core } from "./core.js";
import type { Hold } from "./holds.js";
import type { Lease } from "./loader.js";
import { all, type Pending } from "./steps.js";

export function checkSnapshot(snapshot: unknown): void {
  const { version, state, loaded } = (snapshot ?? {}) as Record<string, unknown>;
  const problem = !isPlainObject(snapshot)
    ? `is ${describe(snapshot)}, not an object`
    : version !== 1
      ? `has version ${describe(version)}, and this release reads version 1`
      : !isPlainObject(state)
        ? "has no `state` object"
        : !(Array.isArray(loaded) && loaded.every((id) => typeof id === "string")) &&
          "has no `loaded` list of ids";
  if (problem) fail("BAD_SNAPSHOT", `The snapshot ${problem}.`);
}

export function takeSnapshot({ app, catalog }: Core): Snapshot {
  const entries = new Map<Node, string>();
  for (const [id, { ref }] of catalog.lazies) {
    for (const [key, node] of catalog.resolve(ref)[0].instances) {
      if (node.needs && node.enabled)
        entries.set(node, `${id as string}${key === undefined ? "" : `#${key}`}`);
    }
  }
  // Each comes after those that brought it, so that loading them in turn installs all in the same order again.
  const ordered = inOrder(entries.keys()).flatMap((node) => [...reach([node], broughtBy)].reverse());
  const loaded = [...new Set(ordered)].flatMap((node) => entries.get(node) ?? []);
  return { version: 1, state: app.store.getState(), loaded };
}

const broughtBy = ({ via }: Node): Node[] => (typeof via === "object" && via.needs ? [via] : []);

/** Loads the lazy modules that a snapshot names, and holds each until something else has loaded it too. */
export function createRestorer(core: Core): { load: () => Pending; handOver: (hold: Hold) => void } {
  let leases: Lease[] | undefined;
  return {
    load() {
      // Their code is fetched side by side, but `optional` and the order of modules depend on who arrives first.
      let turn: Pending;
      leases ??= (core.options.snapshot?.loaded ?? []).flatMap((entry) => {
        const [id, ...key] = entry.split("#");
        // An id that is not registered names a module that is gone. Its state is carried along.
        const target = core.catalog.lazies.get(id)?.ref;
        if (!target) return [];
        const ref: SharedRef = key.length ? { $ref: "keyed", target, key: key.join("#") } : target;
        // One that was loaded before the start has its holder, and no later load would take it over.
        if (core.catalog.find(ref)?.needs) return [];
        const lease = core.loader.acquire(ref, "snapshot", turn);
        // A failure has been reported, and must not keep the rest of the page from working.
        turn = all([turn, lease.promise.catch(() => undefined)]);
        return lease;
      });
      return turn;
    },
    handOver({ node, by }) {
      if (by === "snapshot" || !leases?.length) return;
      const taken = reach([node], dependenciesOf);
      const done = leases.filter(({ hold }) => hold && taken.has(hold.node));
      leases = leases.filter((lease) => !done.includes(lease));
      core.loader.release(done);
    },
  };
}
