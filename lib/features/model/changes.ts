import { createReducer, type CaseReducer, type UnknownAction } from "@reduxjs/toolkit";
import { isPlainObject } from "redux";

export type State = Record<string, unknown>;

export const isPlain = isPlainObject as (value: unknown) => value is State;

interface Run extends UnknownAction {
  reduce: CaseReducer;
  action: unknown;
}

/** One reducer runs the cases of all models, so they follow Redux Toolkit's rules and none has to build its own. */
const runner = /* @__PURE__ */ createReducer<unknown>(null, (on) =>
  on.addCase("run", (state, { reduce, action }: Run & { type: "run" }): unknown =>
    reduce(state, action as Run),
  ),
);

/** Runs a case reducer on a draft of the state, as `createSlice` does. */
export const runCase = (state: unknown, reduce: CaseReducer, action?: UnknownAction): unknown =>
  runner(state, { type: "run", reduce, action });

/** The members of `next` that differ from those of `state`. */
export const changesIn = (state: State, next: State): [string, unknown][] =>
  Object.entries(next).filter(([key, value]) => state[key] !== value);

/** The state takes the keys of a result. Unless both are plain objects, the result takes its place. */
export function merge(state: unknown, result: unknown): unknown {
  if (!isPlain(state) || !isPlain(result)) return result;
  return changesIn(state, result).length ? { ...state, ...result } : state;
}

/** The case reducer whose result is merged into the state. */
export const merging =
  (reduce: CaseReducer): CaseReducer =>
  (state, action) =>
    merge(state, reduce(state, action));
