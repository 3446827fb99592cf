import { callerOfCaller } from "../common/callers.js";
import { DEV } from "../common/development.js";
import { fail, type ModulistError } from "../common/errors.js";
import { asInstanceName, unescapeKey } from "../common/names.js";
import { addTo } from "../common/objects.js";
import { markHandled } from "../common/steps.js";
import { asShared } from "../container/checks.js";
import { nameOf, refOf, withKey } from "../container/instance.js";
import { labelOf } from "../container/labels.js";
import { bareOf, isolationIn, type SharedRef } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import { infoIn } from "../module/info.js";
import type { App, AppGraph, GraphInstance, LoadStatus } from "../types/index.js";
import { disabledError, disposedError, statusOf, type AppPhase, type Base, type Failure } from "./base.js";
import type { Faults } from "./faults.js";
import type { Installer } from "./install.js";
import type { Lazies } from "./lazy.js";
import type { Loader } from "./load.js";
import type { Start } from "./start.js";

/** Keys come from users' data, so the memory of failed loads is bounded. */
const ERRORS_KEPT = 1000;

interface Uses extends Pick<Base, "phase" | "registry" | "resolver" | "isolator"> {
  installer: Installer;
  loader: Loader;
  start: Start;
  lazies: () => Lazies | undefined;
  adopt: ((ref: SharedRef) => void) | undefined;
}

/** The members of an app that take a reference, an instance's name or a lazy id. Here values get their references' types. */
export function createLookup(
  uses: Uses,
): Pick<App, "get" | "has" | "load" | "prefetch" | "status" | "error"> {
  const { phase, registry, resolver, installer, loader, start, lazies } = uses;
  const { idOf, resolve } = registry;

  const failures = (): ReadonlyMap<string, Failure> | undefined => uses.isolator()?.failures();

  /** The installed instance, and the reference. An `own` instance has no reference, nor has a name that is not known. */
  function find(given: unknown): [Instance | undefined, SharedRef | undefined] {
    const isName = typeof given === "string";
    const name = isName ? asInstanceName(given) : "";
    const isShared = ({ fromParent, value }: Instance): unknown =>
      fromParent && infoIn(value)?.module.instance === name;
    const named = isName && (installer.modules.get(name) ?? installer.instances().find(isShared));
    if (named) return [named, named.owner ? undefined : refOf(named)];
    const ref = isName ? (failures()?.get(name)?.ref ?? lazies()?.named(unescapeKey(name))) : asShared(given);
    return [ref && registry.find(ref), ref];
  }

  const unknown = (name: unknown): never =>
    fail("NOT_LOADED", DEV && "No lazy id, and no loaded instance without an owner, has this name.", {
      module: name as string,
      fix: DEV && "List the module, or its lazy reference, in `modules`.",
    });

  const refFor = (given: unknown): SharedRef => find(given)[1] ?? unknown(given);

  /** A token that nothing has asked for yet may still be bound, here or in a parent. */
  function loadService(ref: SharedRef): unknown {
    const plan = resolver.isOffered(ref) ? resolver.plan({ refs: [ref] }) : undefined;
    if (plan && !plan.unfetched.length) {
      const built = resolver.resolve(plan);
      if (!built.fresh.some(({ info }) => info)) {
        start(loader.installAndHold(built, "get"), () => undefined);
        return built.roots[0]?.value;
      }
      built.fresh.reverse().forEach(resolver.discard);
    }
    const module = labelOf(ref);
    return !plan && registry.resolve(ref)[0].ref.$ref === "token"
      ? fail("MISSING_BINDING", `Nothing is bound to ${module}.`)
      : fail("NOT_LOADED", DEV && "It is not loaded.", { module });
  }

  /** Why the last load of each reference failed. */
  const errors = new Map<string, ModulistError>();
  loader.onEnd(({ refs, state, error }) => {
    for (const ref of error || errors.size ? refs : []) {
      const id = idOf(ref);
      errors.delete(id);
      // A member of a list that runs on was not at fault.
      if (error && state === "failed" && find(ref)[0]?.phase !== "running") errors.set(id, error);
      if (errors.size > ERRORS_KEPT) errors.delete(errors.keys().next().value as string);
    }
  });

  function progressOf(given: unknown): [LoadStatus, (ModulistError | undefined)?] {
    const [instance, ref] = find(given);
    const id = ref && idOf(ref);
    const isolation = ref && isolationIn(ref);
    if (isolation) registry.register(bareOf(ref)).lastIsolation = isolation;
    if (phase.now === "disposed") return ["idle"];
    if (instance?.needs) return [statusOf(instance, phase), instance.error];
    const [registration, key] = ref ? resolve(ref) : [];
    const isLoading =
      registration?.fetching ??
      [...loader.open.keys()].find(({ refs }) => refs.some((each) => idOf(each) === id));
    // A token or a lazy reference has failed with the module that stands behind it.
    const ids = [id, registration && idOf(withKey(registration.ref, key))];
    const isThis = (failure: Failure): boolean => ids.includes(idOf(failure.ref));
    const error = errors.get(id as string) ?? [...(failures()?.values() ?? [])].find(isThis)?.error;
    return isLoading ? ["loading"] : [error ? "failed" : "idle", error];
  }

  async function prefetch(ref: SharedRef): Promise<void> {
    // With a key, since the factory may inject it.
    const { unfetched } = resolver.plan({ refs: [withKey(bareOf(ref), "")] });
    // Code that arrives may need more code.
    if (unfetched.length) await (lazies() as Lazies).fetch(unfetched).then(() => prefetch(ref));
  }

  return {
    get(given) {
      if (DEV && typeof given !== "string") uses.adopt?.(asShared(given));
      const [instance, ref] = find(given);
      if (instance?.enabled) return instance.value as never;
      if (instance) throw disabledError(instance);
      if (phase.now === "disposed") throw disposedError();
      if (!ref) return unknown(given);
      const { constant } = registry.resolve(ref)[0];
      return (constant ? constant.value : loadService(ref)) as never;
    },
    has(given) {
      const [instance, ref] = find(given);
      return phase.now !== "disposed" && (instance?.enabled ?? !!(ref && registry.resolve(ref)[0].constant));
    },
    load(given: unknown) {
      const isList = Array.isArray(given);
      const load = loader.load((isList ? given : [given]).map(refFor), {
        by: "load",
        callers: DEV ? new Set([callerOfCaller()]) : undefined,
      });
      const release = (): void => loader.release([load]);
      const loaded = load.promise.then(() =>
        isList ? { modules: load.values, release } : { module: load.values?.[0], release },
      );
      return Object.assign(markHandled(loaded), { release }) as never;
    },
    prefetch: (given) => markHandled(prefetch(refFor(given))),
    status: (given) => progressOf(given)[0],
    error: (given) => progressOf(given)[1],
  };
}

export function describeGraph(
  all: readonly Instance[],
  app: AppPhase,
  idOf: (instance: Instance) => string,
): AppGraph {
  const instances = all.map((instance): GraphInstance => {
    const { info, fromParent, registration, run } = instance;
    return {
      id: idOf(instance),
      label: nameOf(instance),
      type: info ? "module" : fromParent ? "parent" : registration?.constant ? "value" : "service",
      status: instance.enabled ? statusOf(instance, app) : "disabled",
      kinds: info?.features.map(({ kind }) => kind.feature) ?? [],
      holders: [...instance.holds].map(({ by }) => by),
      statePath: info?.reducer && info.path ? [...info.path] : null,
      startTime: run && instance.phase === "running" ? run.time : null,
    };
  });
  const edges = all.flatMap((from) =>
    from.edges.map(({ to, type }) => ({ from: idOf(from), to: idOf(to), type })),
  );
  return { instances, edges };
}

/** The listeners of `onGraphChange`, and the function that tells them. They are told when the store's subscribers are. */
export function createGraphListeners(
  notify: (listener: () => void) => void,
  { attempt }: Faults,
): [subscribe: App["onGraphChange"], changed: () => void] {
  const listeners = new Set<() => void>();
  const emit = (): void => listeners.forEach((listener) => void attempt(listener));
  return [(listener) => addTo(listeners, () => listener()), () => void (listeners.size && notify(emit))];
}
