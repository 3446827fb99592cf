// One call of an effect, from its turn to its last action.
import { miniSerializeError, type CaseReducer } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { abortable } from "../../common/abortable.js";
import { DEV } from "../../common/development.js";
import { isThenable } from "../../common/objects.js";
import { noteRemaker } from "../../common/replays.js";
import { HIDDEN_ERROR, hidesErrors } from "../../common/serving.js";
import { bookkeepingOf, stateOf } from "../../module/state.js";
import type { App, BoundModule, EffectState, Fence } from "../../types/index.js";
import type { Flights } from "./flights.js";
import { resultOfEdit, type Result } from "./results.js";
import { watchEffect } from "./warnings.js";

export const STEPS = ["pending", "fulfilled", "rejected", "aborted"] as const;
export type Step = (typeof STEPS)[number];
export type Statuses = Record<string, EffectState>;

export const IDLE: EffectState = { status: "idle", error: null };

export interface Store {
  dispatch: (action: unknown) => unknown;
  getState: () => unknown;
}

export interface Call extends Store {
  name: string;
  arg: unknown;
  controller: AbortController;
  /** The calls of its effect in its store. A module wired by hand may be mounted in several. */
  flights: Flights<Call>;
  key?: string | undefined;
  /** Set if its effect has step reducers. */
  requestId?: string;
  /** Absent in a module that is wired by hand. */
  fence: Fence | undefined;
  /** The number of resets and restarts under way that this call has asked for. They do not abort it. */
  resets: number;
  /** A reset has aborted it, so it sends no last action. */
  isReset?: boolean;
  /** While it waits out its debounce: ends that wait. */
  hurry?: (() => void) | undefined;
  /** A later call has aborted it. Only development builds note this. */
  isOvertaken?: boolean;
  /** It waits for its turn. Only development builds note this. */
  isQueued?: boolean;
}

/** Waits until a call may run. It is asked once `pending` has been sent, and gives nothing if there is no need. */
export type Turn = () => Promise<unknown> | undefined;

/** What `effect()` adds to a function. */
export interface Overlap {
  steps: Partial<Record<Step, CaseReducer>>;
  /** Whether each call sends `pending` at once, and then exactly one other step. */
  isEager: boolean;
  /** Starts the call, or gives another call's promise. */
  admit(call: Call, start: (turn?: Turn) => Promise<unknown>): Promise<unknown>;
  /** For a module that is about to unload. A debounced call stops waiting, and gives a promise of its end. */
  finish(call: Call): Promise<unknown> | undefined;
  /** The `meta` of the call's actions, which tells `reduce` all that it needs. */
  metaOf(call: Call): object;
  reduce(statuses: Statuses | undefined, name: string, next: EffectState, meta: unknown): Statuses;
  /** The status of one key. Nothing if the effect has no keys, or that is no key. */
  statusOf(statuses: Statuses | undefined, name: string, key: unknown): EffectState | undefined;
}

export interface Effect {
  (arg: unknown, context: object): unknown;
  $overlap?: Overlap;
}

/** What the calls of one model's effects share. */
export interface Host {
  module: BoundModule;
  effects: Record<string, Effect>;
  actions: object;
  hasKeys: boolean;
  calls: Set<Call>;
  /** The last action of a step that left the statuses as they were. */
  lastIdle?: unknown;
  /** Absent in a module that is wired by hand. */
  app?: App;
  report: (error: unknown, isThrownOn?: boolean) => void;
}

/** A failure that the effect expects. */
class Rejection {
  constructor(readonly value: unknown) {}
}

const rejectWithValue = (value: unknown): Rejection => new Rejection(value);

export const effectType = (instance: string, name: string, step: string): string =>
  `${instance}/${name}/${step}`;

function createContext({ module, actions, app }: Host, call: Call) {
  const { signal } = call.controller;
  const { dispatch, getState } = call;
  return {
    get state() {
      return stateOf(module, getState());
    },
    actions,
    getState,
    signal,
    rejectWithValue,
    // A call that has lost must not change the state by another door.
    dispatch: (action: unknown) => (signal.aborted ? undefined : dispatch(action)),
    app: app && appFor(call, app),
  };
}

/** After an await nothing else tells who is signing out, so each call has a `reset` and a `restart` of its own. */
const appFor = (call: Call, app: App): App => ({
  ...app,
  feature(kind) {
    const api = app.feature(kind);
    return (abortable.get(api as object)?.(call.controller.signal) ?? api) as typeof api;
  },
  reset(...args: Parameters<App["reset"]>) {
    call.resets++;
    try {
      return (call.fence as Fence).run(() => app.reset(...args));
    } finally {
      call.resets--;
    }
  },
  restart(options) {
    call.resets++;
    const restarted = (call.fence as Fence).restart(options);
    const end = (): void => void call.resets--;
    restarted.then(end, end);
    return restarted;
  },
});

/** Once the reducers have taken an action, a throw is a subscriber's or a middleware's, and only reported. */
function deliver(host: Host, call: Call, action: UnknownAction): void {
  const statuses = (): unknown => bookkeepingOf(host.module, "model", call.getState());
  const before = host.app && statuses();
  try {
    call.dispatch(action);
  } catch (error) {
    if (!host.app || (statuses() === before && host.lastIdle !== action)) throw error;
    host.report(error);
  } finally {
    host.lastIdle = undefined;
  }
}

/** The state may be sent to a browser or stored, which is no place for a stack trace. */
function describeFailure(error: unknown, app: App | undefined): object {
  const described = miniSerializeError(hidesErrors(app) ? new Error(HIDDEN_ERROR) : error);
  delete described.stack;
  return described;
}

/** An aborted call resolves at once. `onFailure` hears a failure that was not expected. */
export async function runCall(
  host: Host,
  call: Call,
  turn: Turn | undefined,
  onFailure: () => void,
): Promise<unknown> {
  const { module, calls } = host;
  const { name, arg, flights } = call;
  const { signal } = call.controller;
  const effect = host.effects[name] as Effect;
  const overlap = effect.$overlap;

  function leave(): void {
    calls.delete(call);
    flights.remove(call);
  }

  function send(
    step: Step,
    { meta, ...rest }: Result & { error?: object } = {},
    edit?: CaseReducer,
  ): unknown {
    // Whoever hears of its end may call the effect again, and must not find this call in flight.
    if (step !== "pending") leave();
    if (overlap) meta = { ...meta, ...overlap.metaOf(call) };
    const type = effectType(module.instance, name, step);
    const action = { type, payload: undefined, ...rest, ...(meta && { meta }) };
    if (edit) noteRemaker(action, (state) => ({ type, ...resultOfEdit(state, edit, host.hasKeys) }));
    deliver(host, call, action);
    return action.payload;
  }

  /** The call has ended already, so a reducer that throws on this cannot change its outcome. */
  function sendLast(step: Step, result?: Parameters<typeof send>[1]): void {
    try {
      send(step, result);
    } catch (error) {
      host.report(error);
    }
  }

  // Nobody waits for an aborted call, so its failure would otherwise be lost. It is reported once.
  let told = false;
  function reportLost(error: unknown): void {
    const isNews = !(error instanceof Rejection) && (error as Error | undefined)?.name !== "AbortError";
    if (!told && isNews) host.report(error);
    told = true;
  }

  const aborted = new Promise<void>((resolve) => {
    signal.addEventListener("abort", () => {
      if (overlap?.isEager && calls.has(call) && !call.isReset) sendLast("aborted");
      leave();
      resolve();
    });
  });

  // A listener of another call's `aborted` may have overtaken it already.
  if (signal.aborted) return undefined;
  calls.add(call);
  flights.add(call);
  try {
    if (overlap?.isEager) send("pending");
    const waiting = signal.aborted ? undefined : turn?.();
    if (DEV) call.isQueued = !!waiting;
    if (waiting) await Promise.race([aborted, waiting]);
    if (DEV) call.isQueued = false;
    if (signal.aborted) return undefined;
    const context = createContext(host, call);
    let result =
      DEV && !overlap
        ? watchEffect((watched) => effect.call(host.effects, arg, watched), context, call, module.instance)
        : effect.call(host.effects, arg, context);
    if (isThenable(result)) {
      const work = Promise.resolve(result);
      work.catch((error: unknown) => signal.aborted && reportLost(error));
      if (signal.aborted) return undefined;
      if (!overlap?.isEager) send("pending");
      result = await Promise.race([aborted, work]);
    }
    if (signal.aborted) return undefined;
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- returning one and throwing one mean the same
    if (result instanceof Rejection) throw result;
    if (typeof result !== "function" || overlap?.steps.fulfilled)
      return send("fulfilled", { payload: result });
    return send(
      "fulfilled",
      resultOfEdit(context.state, result as CaseReducer, host.hasKeys),
      result as CaseReducer,
    );
  } catch (error) {
    if (signal.aborted) return reportLost(error);
    if (error instanceof Rejection) {
      sendLast("rejected", { payload: error.value, meta: { rejectedWithValue: true } });
      throw error.value;
    }
    const payload = describeFailure(error, host.app);
    onFailure();
    sendLast("rejected", { payload, ...(call.requestId && { error: payload }) });
    throw error;
  } finally {
    leave();
  }
}
