import { miniSerializeError, type CaseReducer } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { isThenable } from "../../common/objects.js";
import { noteRemaker } from "../../common/replays.js";
import { stateOf } from "../../module/state.js";
import type { App, BoundModule, EffectState, Fence } from "../../types/index.js";
import { resultOfEdit, type Result } from "./results.js";
import { watchEffect } from "./warnings.js";

export type Step = "pending" | "fulfilled" | "rejected" | "aborted";
export type Statuses = Record<string, EffectState>;

export interface Store {
  dispatch: (action: unknown) => unknown;
  getState: () => unknown;
}

/** One call of an effect. Its `getState` tells stores apart: a module wired by hand may be mounted in several. */
export interface Call extends Store {
  name: string;
  controller: AbortController;
  key?: string | undefined;
  /** Absent in a module that is wired by hand. */
  fence: Fence | undefined;
  /** How many resets and restarts that it has asked for are under way. Those spare it. */
  resets: number;
  /** A later call has aborted it. Only development builds note this. */
  isOvertaken?: boolean;
  /** It waits for its turn. Only development builds note this. */
  isQueued?: boolean;
}

/** What `effect()` adds to a function. `others` are the other calls of that effect that are in flight. */
export interface Overlap {
  /** Starts the call, at once or after `turn`, or gives another call's promise. */
  admit(
    call: Call,
    arg: unknown,
    others: Call[],
    start: (turn?: Promise<unknown>) => Promise<unknown>,
  ): Promise<unknown>;
  /** The `meta` of the call's actions, which tells `reduce` all that it needs. */
  metaOf(call: Call, others: Call[]): object;
  reduce(statuses: Statuses | undefined, name: string, next: EffectState, meta: unknown): Statuses;
  /** Where in the statuses a key's status is. */
  entryOf(name: string, key: unknown): string;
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
  /** Absent in a module that is wired by hand. */
  app?: App;
  report: (error: unknown, isThrownOn?: boolean) => void;
}

export const effectType = (instance: string, name: string, step: string): string =>
  `${instance}/${name}/${step}`;

/** The calls of an effect that are in flight in one store. */
export const inFlight = ({ calls }: Host, name: string, getState: Store["getState"]): Call[] =>
  [...calls].filter(
    (call) => call.name === name && call.getState === getState && !call.controller.signal.aborted,
  );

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
    // A call that has lost must not change the state by another door.
    dispatch: (action: unknown) => (signal.aborted ? undefined : dispatch(action)),
    app: app && appFor(call, app),
  };
}

/** After an await nothing else tells who is signing out, so each call has a `reset` and a `restart` of its own. */
const appFor = (call: Call, app: App): App => ({
  ...app,
  reset(...args: Parameters<App["reset"]>) {
    call.resets++;
    try {
      return app.reset(...args);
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

/** Runs one call from its turn to its last action. An aborted call sends no more, and resolves at once. */
export async function runCall(
  host: Host,
  call: Call,
  arg: unknown,
  turn?: Promise<unknown>,
): Promise<unknown> {
  const { module, calls } = host;
  const { name, getState } = call;
  const { signal } = call.controller;
  const effect = host.effects[name] as Effect;
  const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));

  function send(step: Step, { payload, meta }: Result = {}, edit?: CaseReducer): unknown {
    // Whoever hears of its end may call the effect again, and must not find this call in flight.
    if (step !== "pending") calls.delete(call);
    if (effect.$overlap) meta = { ...meta, ...effect.$overlap.metaOf(call, inFlight(host, name, getState)) };
    const action = { type: effectType(module.instance, name, step), payload, ...(meta && { meta }) };
    if (edit)
      noteRemaker(action, (state) => ({ type: action.type, ...resultOfEdit(state, edit, host.hasKeys) }));
    call.dispatch(action);
    return payload;
  }

  // Nobody waits for an aborted call, so its failure would otherwise be lost. It is reported once.
  let told = false;
  function reportLost(error: unknown): void {
    if (!told && (error as Error | undefined)?.name !== "AbortError") host.report(error);
    told = true;
  }

  calls.add(call);
  try {
    if (DEV) call.isQueued = !!turn;
    if (turn) await Promise.race([aborted, turn]);
    if (DEV) call.isQueued = false;
    if (signal.aborted) return undefined;
    const context = createContext(host, call);
    let result =
      DEV && !effect.$overlap
        ? watchEffect((watched) => effect.call(host.effects, arg, watched), context, call, module.instance)
        : effect.call(host.effects, arg, context);
    if (isThenable(result)) {
      const work = Promise.resolve(result);
      work.catch((error: unknown) => signal.aborted && reportLost(error));
      if (signal.aborted) return undefined;
      send("pending");
      result = await Promise.race([aborted, work]);
    }
    if (signal.aborted) return undefined;
    return send(
      "fulfilled",
      typeof result === "function"
        ? resultOfEdit(context.state, result as CaseReducer, host.hasKeys)
        : { payload: result },
      typeof result === "function" ? (result as CaseReducer) : undefined,
    );
  } catch (error) {
    if (signal.aborted) return reportLost(error);
    // The state may be sent to a browser or stored, which is no place for a stack trace.
    const payload = miniSerializeError(error);
    delete payload.stack;
    send("rejected", { payload });
    throw error;
  } finally {
    calls.delete(call);
  }
}
