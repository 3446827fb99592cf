import { fail, locate, type FaultSource } from "../errors.js";
import type { AnyKind, Assembly, Undo } from "../types/index.js";
import type { Core } from "./core.js";

const OWN_PARAMS = ["app", "dispatch", "getState", "signal", "showStatus"];

/** The kinds of one app, each assembled once. */
export interface Kinds {
  /** A kind's part of this app. The app's own kind of that name wins, then the first to arrive. */
  partOf: (kind: AnyKind) => Assembly;
  /** By feature, in the order of assembly. */
  parts: ReadonlyMap<string, Assembly>;
  hookParams: Record<string, unknown>;
  dispose: () => void;
}

/** Undoes things, last first. One that throws is reported and stops no other. */
export function undoAll({ report }: Core, undos: [Undo | void, FaultSource?][]): void {
  for (let last = undos.pop(); last; last = undos.pop()) {
    const [undo, source] = last;
    try {
      // A one-line arrow function in JavaScript returns whatever its expression gave.
      if (typeof undo === "function") undo();
    } catch (error) {
      report(error, source);
    }
  }
}

export function createKinds(core: Core): Kinds {
  const { features = [] } = core.options;
  const parts = new Map<string, Assembly>();
  const assembling = new Set<string>();
  const hookParams: Record<string, unknown> = {};
  const givers = new Map(OWN_PARAMS.map((param) => [param, "the app"]));
  const undos: [Undo, FaultSource][] = [];
  let disposed = false;

  function assemble(kind: AnyKind): Assembly {
    const { feature } = kind;
    const { report, track, hub } = core;
    const part =
      kind.assemble?.(core.app, {
        report,
        track,
        parent: core.parent?.app,
        addMiddleware: (each) => hub.use(each),
      }) ?? {};
    undos.push([() => part.dispose?.(), { feature }]);
    const params = Object.keys(part.hookParams ?? {});
    const taken = params.find((param) => givers.has(param));
    if (taken)
      fail("BAD_KIND", `Both "${feature}" and ${givers.get(taken)} give the hook parameter "${taken}".`);
    if (part.middleware) undos.push([hub.use(part.middleware, true), { feature }]);
    for (const param of params) givers.set(param, `"${feature}"`);
    Object.assign(hookParams, part.hookParams);
    parts.set(feature, part);
    return part;
  }

  return {
    parts,
    hookParams,
    partOf(kind) {
      const { feature } = kind;
      const known = parts.get(feature);
      if (known) return known;
      if (disposed) fail("APP_DISPOSED", "The app is disposed.", { feature });
      if (assembling.has(feature)) {
        fail("KIND_CYCLE", `These ask for each other in assemble: ${[...assembling].join(", ")}.`, {
          fix: "Call app.feature later, in add or start.",
        });
      }
      assembling.add(feature);
      try {
        const winner = features.findLast((each) => each.feature === feature) ?? kind;
        // A kind with nothing to assemble does not take the name from one that has.
        return winner.assemble ? assemble(winner) : {};
      } catch (error) {
        throw locate(error, "BAD_KIND", "assemble threw", { feature });
      } finally {
        assembling.delete(feature);
      }
    },
    dispose() {
      disposed = true;
      undoAll(core, undos);
    },
  };
}
