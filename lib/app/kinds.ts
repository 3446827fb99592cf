import { DEV } from "../common/development.js";
import { fail, locate, unknownKey, type FaultSource } from "../common/errors.js";
import { hasOwn } from "../common/objects.js";
import type { Steps } from "../common/steps.js";
import { warnOnce } from "../common/warn.js";
import type { Instance } from "../container/records.js";
import { infoOf } from "../module/info.js";
import type { ModularStore } from "../store/createStore.js";
import type { AnyKind, AnyModule, Assembly, Undo } from "../types/index.js";
import { disposedError } from "./appPhase.js";
import type { Base } from "./base.js";

const OWN_PARAMS = ["app", "dispatch", "getState", "signal", "showStatus"];

/** The kinds of one app, each assembled once. */
export interface Kinds {
  /** A kind's part of this app. The app's own kind of that name wins, then the first to arrive. */
  partOf: (kind: AnyKind) => Assembly;
  /** By feature, in the order of assembly. */
  parts: ReadonlyMap<string, Assembly>;
  hookParams: Record<string, unknown>;
  dispose: () => Steps;
}

interface Uses extends Pick<Base, "store" | "faults"> {
  /** The app's `features`. */
  listed: readonly AnyKind[];
  assemble: (kind: AnyKind) => Assembly | undefined;
}

export function createKinds({ listed, assemble, store, faults }: Uses): Kinds {
  const ownKinds = new Map(listed.map((kind) => [kind.feature, kind]));
  const parts = new Map<string, Assembly>();
  const assembled = new Map<string, AnyKind>();
  const assembling = new Set<string>();
  const hookParams: Record<string, unknown> = {};

  const undos: [Undo, FaultSource][] = [];
  let isDisposed = false;

  function add(kind: AnyKind): Assembly {
    const { feature } = kind;
    const part = assemble(kind) ?? {};
    undos.push([() => part.dispose?.(), { feature }]);
    if (DEV) checkAssembly(feature, part, parts);
    if (part.middleware) undos.push([store.use(part.middleware, true), { feature }]);
    Object.assign(hookParams, part.hookParams);
    parts.set(feature, part);
    if (DEV) assembled.set(feature, kind);
    return part;
  }

  return {
    parts,
    hookParams,
    partOf(kind) {
      const { feature } = kind;
      const known = parts.get(feature);
      if (DEV && !ownKinds.has(feature)) warnOfRival(kind, assembled.get(feature));
      if (known) return known;
      if (isDisposed) throw disposedError(feature);
      const winner = ownKinds.get(feature) ?? kind;
      // A kind with nothing to assemble does not take the name from one that has.
      if (!winner.assemble) return {};
      if (assembling.has(feature)) {
        fail("KIND_CYCLE", DEV && `These ask for each other in assemble: ${[...assembling].join(", ")}.`, {
          fix: DEV && "Call app.feature later, in add or start.",
        });
      }
      assembling.add(feature);
      try {
        return add(winner);
      } catch (error) {
        throw locate(error, "BAD_KIND", DEV && "assemble threw", { feature });
      } finally {
        assembling.delete(feature);
      }
    },
    *dispose() {
      isDisposed = true;
      for (const [undo, source] of undos.splice(0).reverse()) yield faults.attempt(undo, source);
    },
  };
}

type Rival = { feature: string; assemble?: (...args: never) => unknown };

/** Kinds that one function makes anew for each module have the same code, and are no rivals. */
function warnOfRival({ feature, assemble }: Rival, first: Rival | undefined): void {
  if (!first || !assemble || assemble === first.assemble || String(assemble) === String(first.assemble))
    return;
  warnOnce(
    "Two different kinds have this name. The first to arrive is assembled, and serves the modules of both.",
    {
      feature,
      fix: "Rename one, or list the one that should win in createApp({ features }).",
    },
  );
}

function checkAssembly(feature: string, part: Assembly, others: ReadonlyMap<string, Assembly>): void {
  for (const param of Object.keys(part.hookParams ?? {})) {
    const [other] = [...others].find(([, each]) => hasOwn(each.hookParams ?? {}, param)) ?? [];
    const giver = OWN_PARAMS.includes(param) ? "the app" : other && `"${other}"`;
    if (giver) fail("BAD_KIND", `Both "${feature}" and ${giver} give the hook parameter "${param}".`);
  }
  const members: Record<keyof Assembly, 0> = {
    ...{ add: 0, skip: 0, afterAdd: 0, willStart: 0, start: 0, afterStart: 0, reset: 0, afterReset: 0 },
    ...{ middleware: 0, provider: 0, moduleProvider: 0, hookParams: 0, api: 0, dispose: 0 },
  };
  const known = Object.keys(members);
  for (const key of Object.keys(part).filter((each) => !known.includes(each))) {
    warnOnce(`assemble returned a member that nothing calls. ${unknownKey(key, known)}`, {
      feature,
      fix: "Correct its name, or move it into `api`.",
    });
  }
}

/** Replaces an installed module's state, for a kind. */
export function setState(
  store: ModularStore,
  modules: ReadonlyMap<string, Instance>,
  module: AnyModule,
  value: unknown,
): void {
  const { path, reducer } = infoOf(module, "setState");
  if (!reducer || modules.get(module.instance)?.value !== module) {
    fail("NOT_LOADED", DEV && "setState takes an installed module that has state.", {
      module: module.instance,
    });
  }
  if (path) store.announce("set", [module.instance], [{ path, value }]);
}
