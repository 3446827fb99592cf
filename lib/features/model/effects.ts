import { createAction, miniSerializeError, type SerializedError } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { bookkeepingOf, stateOf } from "../../module/state.js";
import type { BoundModule, EffectState, KindTools, RoutedReducer } from "../../types/index.js";
import { isPromiseLike } from "../declaration.js";

type Dispatch = (action: unknown) => unknown;
type GetState = () => unknown;
type Statuses = Record<string, EffectState>;

export type Effect = (arg: unknown, context: object) => unknown;

/** The app that a module is in. Its effects work on that store, whichever store they are dispatched to. */
export interface Home extends Pick<KindTools, "report" | "track"> {
  dispatch: Dispatch;
  getState: GetState;
}

export interface Effects {
  creators: Record<string, unknown>;
  bookkeeping: RoutedReducer;
  select: (rootState: unknown, name: string) => EffectState;
  /** Returns the function that takes the module out again, which aborts its effects. */
  moveInto: (home: Home) => () => void;
  abortAll: () => void;
  /** Marks as idle what a snapshot or a hot swap left pending with no call behind it. */
  clearStale: () => void;
}

interface Call {
  name: string;
  /** Tells stores apart: a module wired by hand may be mounted in several. */
  getState: GetState;
  controller: AbortController;
}

const IDLE: EffectState = { status: "idle", error: null };
const STEPS = { pending: "pending", fulfilled: "fulfilled", rejected: "rejected", aborted: "idle" } as const;

export const effectType = (instance: string, name: string, step: keyof typeof STEPS): string =>
  `${instance}/${name}/${step}`;

export function createEffects(
  module: BoundModule,
  effects: Record<string, Effect>,
  actions: object,
): Effects {
  const { instance } = module;
  const calls = new Set<Call>();
  const steps = new Map<string, [name: string, status: EffectState["status"]]>();
  let home: Home | undefined;
  let unloaded = false;

  const report = (error: unknown): void =>
    home ? home.report(error, { module: instance, feature: "model" }) : console.error(error);

  function abort(matches: (call: Call) => boolean): void {
    for (const call of [...calls]) if (matches(call) && calls.delete(call)) call.controller.abort();
  }

  async function run(name: string, arg: unknown, dispatch: Dispatch, getState: GetState): Promise<unknown> {
    abort((other) => other.name === name && other.getState === getState);
    const call: Call = { name, getState, controller: new AbortController() };
    const { signal } = call.controller;
    const send = (step: keyof typeof STEPS, payload?: unknown): unknown =>
      dispatch({ type: effectType(instance, name, step), payload });
    const context = {
      get state() {
        return stateOf(module, getState());
      },
      actions,
      getState,
      signal,
      // A call that has lost must not change the state by another door.
      dispatch: (action: unknown) => (signal.aborted ? undefined : dispatch(action)),
    };

    // Nobody waits for an aborted call, so its failure would otherwise be lost. It is reported once.
    let told = false;
    const reportLost = (error: unknown): void => {
      if (!told && (error as Error | undefined)?.name !== "AbortError") report(error);
      told = true;
    };

    calls.add(call);
    try {
      let result = (effects[name] as Effect)(arg, context);
      if (isPromiseLike(result)) {
        const work = Promise.resolve(result);
        const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));
        work.catch((error: unknown) => signal.aborted && reportLost(error));
        if (signal.aborted) return undefined;
        send("pending");
        result = await Promise.race([aborted, work]);
      }
      if (!calls.has(call)) return undefined;
      send("fulfilled", result);
      return result;
    } catch (error) {
      if (!calls.has(call)) return reportLost(error);
      // The state may be sent to a browser or stored, which is no place for a stack trace.
      const payload = miniSerializeError(error);
      delete payload.stack;
      send("rejected", payload);
      throw error;
    } finally {
      calls.delete(call);
    }
  }

  const thunkFor = (name: string) => (arg: unknown) => (dispatch: Dispatch, getState: GetState) => {
    if (unloaded) return Promise.resolve(undefined);
    if (!home) return run(name, arg, dispatch, getState);
    const outcome = run(name, arg, home.dispatch, home.getState);
    outcome.catch(report);
    home.track(outcome, `${instance}/${name}`);
    return outcome;
  };

  const creators = Object.keys(effects).map((name) => {
    const stepCreators = Object.entries(STEPS).map(([step, status]) => {
      const type = effectType(instance, name, step as keyof typeof STEPS);
      steps.set(type, [name, status]);
      return [step, createAction(type)] as const;
    });
    return [name, Object.assign(thunkFor(name), Object.fromEntries(stepCreators))] as const;
  });

  function select(rootState: unknown, name: string): EffectState {
    const statuses = bookkeepingOf(module, "model", rootState) as Statuses | undefined;
    return statuses && Object.hasOwn(statuses, name) ? (statuses[name] as EffectState) : IDLE;
  }

  function reduce(statuses: Statuses | undefined, action: UnknownAction): Statuses | undefined {
    const [name, status] = steps.get(action.type) ?? [];
    if (name === undefined || !status) return statuses;
    const error = status === "rejected" ? (action.payload as SerializedError) : null;
    return !error && statuses?.[name]?.status === status
      ? statuses
      : { ...statuses, [name]: { status, error } };
  }

  return {
    creators: Object.fromEntries(creators),
    bookkeeping: { reduce, handles: [...steps.keys()] },
    select,
    abortAll: () => abort(() => true),
    moveInto(app) {
      home = app;
      unloaded = false;
      return () => {
        unloaded = true;
        abort(() => true);
      };
    },
    clearStale() {
      const { dispatch, getState } = home as Home;
      for (const name of Object.keys(effects)) {
        const isStale =
          select(getState(), name).status === "pending" && ![...calls].some((call) => call.name === name);
        if (isStale) dispatch({ type: effectType(instance, name, "aborted") });
      }
    },
  };
}
