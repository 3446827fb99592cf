import { DEV } from "../common/development.js";
import { fail, locate, type FaultSource } from "../common/errors.js";
import type { Pending, Steps } from "../common/steps.js";
import type { ModuleInfo } from "../module/info.js";
import { warnOfDroppedOptions } from "../module/order.js";
import type { AnyKind, Assembly, BoundModule, Undo } from "../types/index.js";
import { disposedError, type Base } from "./base.js";
import { checkAssembly, warnOfRival } from "./checks/given.js";

/** The kinds of one app, each assembled once. */
export interface Kinds {
  /** A kind's part of this app. The app's own kind of that name wins, then the first to arrive. */
  partOf: (kind: AnyKind) => Assembly;
  /** By feature, in the order of assembly. */
  parts: ReadonlyMap<string, Assembly>;
  hookParams: Record<string, unknown>;
  /** Calls one function of each kind that an enabled module declares. A fault is only reported. */
  tell: (
    info: ModuleInfo | undefined,
    step: "didLoad" | "reset" | "willUnload" | "willRemove",
    hasFailed?: boolean,
  ) => Pending[];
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
      if (DEV && kind.options) warnOfDroppedOptions(kind, [...ownKinds.values(), ...assembled.values()]);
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
    tell(info, step, hasFailed) {
      const work: Pending[] = [];
      for (const {
        kind: { feature },
        content,
      } of info?.enabled ? info.features : []) {
        const [part, module] = [parts.get(feature), info?.module as BoundModule];
        if (part?.[step])
          work.push(
            faults.attempt(() => part[step]?.(content, module, hasFailed), {
              module: module.instance,
              feature,
            }),
          );
      }
      return work;
    },
    *dispose() {
      isDisposed = true;
      for (const [undo, source] of undos.splice(0).reverse()) yield faults.attempt(undo, source);
    },
  };
}
