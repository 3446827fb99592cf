import { createAction, miniSerializeError, type SerializedError } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { reported } from "../../common/errors.js";
import { read } from "../../common/objects.js";
import { all, type Pending } from "../../common/steps.js";
import { bookkeepingOf } from "../../module/state.js";
import type { App, BoundModule, EffectState, KindTools, RoutedReducer, Undo } from "../../types/index.js";
import {
  effectType,
  IDLE,
  runCall,
  STEPS,
  type Call,
  type Effect,
  type Host,
  type Statuses,
  type Step,
  type Store,
  type Turn,
} from "./call.js";
import { createFlights, type Flights } from "./flights.js";
import type { Result } from "./results.js";
import type { ModelSlice } from "./slice.js";
import { checkUnsent } from "./warnings.js";

export interface Effects extends RoutedReducer {
  /** The model's creators, with those of its effects. */
  creators: Record<string, unknown>;
  select: (rootState: unknown, name: string, key?: unknown) => EffectState;
  /** Returns the function that takes the module out again, which aborts its effects. */
  moveInto: (app: App, tools: KindTools) => Undo;
  reset: () => void;
  /** Runs the debounced calls that are waiting, and settles when all debounced calls have ended. */
  hurry: () => Pending;
  /** Aborts all calls, while their last actions can still reach the state. */
  abort: () => void;
  /** Marks as idle what a snapshot or a hot swap left pending with no call behind it. */
  clearStale: () => void;
}

/** The status's error after `rejectWithValue`, as in Redux Toolkit. */
const REJECTED: SerializedError = { message: "Rejected" };

/** With step reducers, a step's creator takes what that of `createAsyncThunk` does. So a slice's unit tests go on working. */
const PREPARE: Record<Step, (...args: never[]) => { payload: unknown; meta: object }> = {
  pending: (requestId: string, arg: unknown) => ({ payload: undefined, meta: { requestId, arg } }),
  aborted: (requestId: string, arg: unknown) => ({ payload: undefined, meta: { requestId, arg } }),
  fulfilled: (payload: unknown, requestId: string, arg: unknown) => ({ payload, meta: { requestId, arg } }),
  rejected(thrown: unknown, requestId: string, arg: unknown, value: unknown) {
    if (value !== undefined) return { payload: value, meta: { requestId, arg, rejectedWithValue: true } };
    const error = miniSerializeError(thrown ?? REJECTED);
    return { payload: error, error, meta: { requestId, arg } };
  },
};

function statusAfter(status: EffectState["status"], { payload, meta }: Result): EffectState {
  if (status !== "rejected") return { status, error: null };
  return meta?.rejectedWithValue
    ? { status, error: REJECTED, value: payload }
    : { status, error: payload as SerializedError };
}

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
  const flightsByStore = new WeakMap<Store["getState"], Map<string, Flights<Call>>>();
  let tools: KindTools | undefined;
  let isUnloaded = false;

  function callEffect(name: string, arg: unknown, given: Store): Promise<unknown> {
    const fence = tools?.fence({ module: instance, feature: "effects" });
    // A call that work from before a restart makes must not displace the new user's calls.
    if (isUnloaded || fence?.isOutdated(module)) return Promise.resolve();
    // In an app it works on that app's store, whichever store it was dispatched to.
    const { dispatch } = (fence ?? given) as Store;
    const { getState } = host.app?.store ?? given;
    const flights = flightsOf(name, getState);
    const call: Call = {
      name,
      arg,
      dispatch,
      getState,
      flights,
      fence,
      resets: 0,
      controller: new AbortController(),
    };
    function start(turn?: Turn): Promise<unknown> {
      let isUnexpected = false;
      const outcome = runCall(host, call, turn, () => (isUnexpected = true));
      if (tools) {
        outcome.catch((error: unknown) => isUnexpected && host.report(error, true));
        tools.track(outcome, `${instance}/${name}`);
      }
      return outcome;
    }
    const overlap = effects[name]?.$overlap;
    if (overlap) return overlap.admit(call, start);
    for (const other of [...flights.all]) {
      if (DEV) other.isOvertaken = true;
      other.controller.abort();
    }
    return start();
  }

  function flightsOf(name: string, getState: Store["getState"]): Flights<Call> {
    const byName = flightsByStore.get(getState) ?? new Map<string, Flights<Call>>();
    const flights = byName.get(name) ?? createFlights<Call>();
    flightsByStore.set(getState, byName.set(name, flights));
    return flights;
  }

  for (const [name, { $overlap }] of Object.entries(effects)) {
    const creator = (arg: unknown) => (dispatch: Store["dispatch"], getState: Store["getState"]) =>
      callEffect(name, arg, { dispatch, getState });
    const hasSteps = STEPS.some((step) => $overlap?.steps[step]);
    for (const step of STEPS) {
      const type = effectType(instance, name, step);
      steps.set(type, [name, step === "aborted" ? "idle" : step]);
      Object.assign(creator, {
        [step]: hasSteps ? createAction(type, PREPARE[step] as never) : createAction(type),
      });
    }
    creators[name] = creator;
  }

  function abort(): void {
    isUnloaded = true;
    if (DEV) checkUnsent(calls, instance);
    for (const call of [...calls]) call.controller.abort();
  }

  function select(rootState: unknown, name: string, key?: unknown): EffectState {
    const statuses = bookkeepingOf(module, "model", rootState) as Statuses | undefined;
    const ofKey = effects[name]?.$overlap?.statusOf(statuses, name, key);
    return ofKey ?? (read(statuses, name) as EffectState | undefined) ?? IDLE;
  }

  return {
    creators,
    select,
    handles: [...steps.keys()],
    mergeSnapshot: (_, incoming: Statuses | undefined) => withoutPending(incoming),
    reduce(statuses: Statuses | undefined, action: UnknownAction) {
      const step = steps.get(action.type);
      if (!step) return statuses;
      const [name, status] = step;
      const next = statusAfter(status, action as Result);
      const overlap = effects[name]?.$overlap;
      if (overlap) return overlap.reduce(statuses, name, next, action.meta);
      if (next.error || statuses?.[name]?.status !== status) return { ...statuses, [name]: next };
      host.lastIdle = action;
      return statuses;
    },
    abort,
    hurry: () => all([...calls].map((call) => effects[call.name]?.$overlap?.finish(call))),
    reset() {
      for (const call of [...calls]) {
        // The key may name the user, and would come back with the call's last action.
        if (call.resets && !call.fence?.isOutdated(module)) call.key = undefined;
        else Object.assign(call, { isReset: true }).controller.abort();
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
      return abort;
    },
    clearStale() {
      const { dispatch, getState } = host.app?.store as Store;
      for (const name of Object.keys(effects)) {
        if (select(getState(), name).status === "pending" && !flightsOf(name, getState).all.size) {
          // No call stands behind this, so the `aborted` reducer has nothing to take back.
          const meta = effects[name]?.$overlap?.steps.aborted && { isStale: true };
          dispatch({ type: effectType(instance, name, "aborted"), ...(meta && { meta }) });
        }
      }
    },
  };
}
