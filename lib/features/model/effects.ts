import { createAction, type SerializedError } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { read } from "../../common/objects.js";
import { bookkeepingOf } from "../../module/state.js";
import type { App, BoundModule, EffectState, KindTools, RoutedReducer, Undo } from "../../types/index.js";
import { reported } from "../work.js";
import {
  effectType,
  inFlight,
  runCall,
  type Call,
  type Effect,
  type Host,
  type Statuses,
  type Store,
} from "./call.js";
import type { ModelSlice } from "./slice.js";
import { checkUnsent } from "./warnings.js";

export interface Effects extends RoutedReducer {
  /** The model's creators, with those of its effects. */
  creators: Record<string, unknown>;
  select: (rootState: unknown, name: string, key?: unknown) => EffectState;
  /** Returns the function that takes the module out again, which aborts its effects. */
  moveInto: (app: App, tools: KindTools) => Undo;
  reset: () => void;
  /** Marks as idle what a snapshot or a hot swap left pending with no call behind it. */
  clearStale: () => void;
}

const IDLE: EffectState = { status: "idle", error: null };
const STEPS = ["pending", "fulfilled", "rejected", "aborted"] as const;

/** What a snapshot calls pending was in flight on a server, and will never end here. */
const withoutPending = (statuses: Statuses | undefined): Statuses | undefined =>
  statuses && Object.fromEntries(Object.entries(statuses).filter(([, { status }]) => status !== "pending"));

/** A model's effects. As a reducer, it keeps their statuses. */
export function createEffects(
  module: BoundModule,
  effects: Record<string, Effect>,
  slice: ModelSlice,
): Effects {
  const { instance } = module;
  const creators = { ...slice.creators };
  const calls = new Set<Call>();
  const host: Host = {
    module,
    effects,
    actions: creators,
    hasKeys: slice.hasKeys,
    calls,
    report: (error) => console.error(error),
  };
  const steps = new Map<string, [name: string, status: EffectState["status"]]>();
  let tools: KindTools | undefined;
  let isUnloaded = false;

  function callEffect(name: string, arg: unknown, given: Store): Promise<unknown> {
    const fence = tools?.fence({ module: instance, feature: "effects" });
    // A call that work from before a restart makes must not displace the new user's calls.
    if (isUnloaded || fence?.isOutdated(module)) return Promise.resolve();
    // In an app it works on that app's store, whichever store it was dispatched to.
    const { dispatch } = (fence ?? given) as Store;
    const { getState } = (host.app?.store ?? given) as Store;
    const call: Call = { name, dispatch, getState, fence, resets: 0, controller: new AbortController() };
    const others = inFlight(host, name, getState);
    function start(turn?: Promise<unknown>): Promise<unknown> {
      const outcome = runCall(host, call, arg, turn);
      if (tools) {
        outcome.catch((error: unknown) => host.report(error, true));
        tools.track(outcome, `${instance}/${name}`);
      }
      return outcome;
    }
    const overlap = effects[name]?.$overlap;
    if (overlap) return overlap.admit(call, arg, others, start);
    for (const other of others) {
      if (DEV) other.isOvertaken = true;
      other.controller.abort();
    }
    return start();
  }

  for (const name of Object.keys(effects)) {
    const creator = (arg: unknown) => (dispatch: Store["dispatch"], getState: Store["getState"]) =>
      callEffect(name, arg, { dispatch, getState });
    for (const step of STEPS) {
      const type = effectType(instance, name, step);
      steps.set(type, [name, step === "aborted" ? "idle" : step]);
      Object.assign(creator, { [step]: createAction(type) });
    }
    creators[name] = creator;
  }

  function select(rootState: unknown, name: string, key?: unknown): EffectState {
    const entry = effects[name]?.$overlap?.entryOf(name, key) ?? name;
    return (read(bookkeepingOf(module, "model", rootState), entry) as EffectState | undefined) ?? IDLE;
  }

  return {
    creators,
    select,
    handles: [...steps.keys()],
    mergeSnapshot: (_, incoming: Statuses | undefined) => withoutPending(incoming),
    reduce(statuses: Statuses | undefined, { type, payload, meta }: UnknownAction) {
      const step = steps.get(type);
      if (!step) return statuses;
      const [name, status] = step;
      const next = { status, error: status === "rejected" ? (payload as SerializedError) : null };
      return (
        effects[name]?.$overlap?.reduce(statuses, name, next, meta) ??
        (!next.error && statuses?.[name]?.status === status ? statuses : { ...statuses, [name]: next })
      );
    },
    reset() {
      for (const call of [...calls]) {
        // The key may name the user, and would come back with the call's last action.
        if (call.resets && !call.fence?.isOutdated(module)) call.key = undefined;
        else call.controller.abort();
      }
    },
    moveInto(app, given) {
      host.app = app;
      host.report = (error, isThrownOn) => {
        reported.add(Object(error) as object);
        given.report(error, { module: instance, feature: "model" }, isThrownOn);
      };
      tools = given;
      isUnloaded = false;
      return () => {
        isUnloaded = true;
        if (DEV) checkUnsent(calls, instance);
        for (const call of calls) call.controller.abort();
      };
    },
    clearStale() {
      const { dispatch, getState } = host.app?.store as Store;
      for (const name of Object.keys(effects)) {
        if (select(getState(), name).status === "pending" && !inFlight(host, name, getState).length) {
          dispatch({ type: effectType(instance, name, "aborted") });
        }
      }
    },
  };
}
