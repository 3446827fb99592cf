import { isPlainObject } from "redux";
import { dependenciesOf, reach } from "../container/node.js";
import type { SharedRef } from "../container/references.js";
import { describe, fail } from "../errors.js";
import type { Snapshot } from "../module/types/app.js";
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
  const loaded = [...catalog.lazies].flatMap(([id, { ref }]) =>
    [...catalog.resolve(ref)[0].instances.values()]
      .filter((node) => node.needs && node.enabled)
      .map(({ key }) => `${id as string}${key === undefined ? "" : `#${key}`}`),
  );
  return { version: 1, state: app.store.getState(), loaded };
}

/** Loads the lazy modules that a snapshot names, and holds each until something else has loaded it too. */
export function createRestorer(core: Core): { load: () => Pending; handOver: (hold: Hold) => void } {
  let leases: Lease[] | undefined;
  return {
    load() {
      leases ??= (core.options.snapshot?.loaded ?? []).flatMap((entry) => {
        const [id, ...key] = entry.split("#");
        // An id that is not registered names a module that is gone. Its state is carried along.
        const target = core.catalog.lazies.get(id)?.ref;
        if (!target) return [];
        const ref: SharedRef = key.length ? { $ref: "keyed", target, key: key.join("#") } : target;
        // One that was loaded before the start has its holder, and no later load would take it over.
        return core.catalog.find(ref)?.needs ? [] : core.loader.acquire(ref, "snapshot");
      });
      // A failure has been reported, and must not keep the rest of the page from working.
      return all(leases.map(({ promise }) => promise.catch(() => undefined)));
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
