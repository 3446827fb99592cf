import type { ActionReducerMapBuilder, CaseReducer, PrepareAction } from "@reduxjs/toolkit";
import { unknownKey } from "../../errors.js";
import { checkFunctions, isRecord, refuse } from "../declaration.js";
import { DEV } from "../development.js";
import { hasOwn } from "../own.js";
import type { Effect } from "./call.js";

export interface PreparedCase {
  reducer: CaseReducer;
  prepare?: PrepareAction<unknown>;
}

/** The argument of `Modulist.model`, once it is checked. */
export interface Options {
  initialState: unknown;
  reducers: Record<string, CaseReducer | PreparedCase>;
  extraReducers?: (builder: ActionReducerMapBuilder<unknown>) => void;
  selectors?: Record<string, (state: unknown, ...args: unknown[]) => unknown>;
  effects?: Record<string, Effect>;
  merge?: boolean;
}

const KEYS = ["initialState", "reducers", "extraReducers", "selectors", "effects", "merge"];

export const USAGE = DEV && `Write model: Modulist.model({ ${KEYS.join(", ")} }).`;

/** What `createSlice` gives to `reducers` as a function. It refuses `asyncThunk` too. */
const create = {
  reducer: (reducer: unknown) => reducer,
  preparedReducer: (prepare: unknown, reducer: unknown) => ({ prepare, reducer }),
  asyncThunk: () =>
    refuse(
      DEV && "A model has no create.asyncThunk.",
      DEV && "Write it under `effects`, or use createAsyncThunk with extraReducers.",
    ),
};

export function readOptions(given: unknown): Options {
  if (!isRecord(given)) refuse(DEV && "Modulist.model takes an object.", USAGE);
  for (const key of Object.keys(given)) {
    if (KEYS.includes(key)) continue;
    const isName = key === "name" || key === "reducerPath";
    refuse(
      unknownKey(key, KEYS),
      DEV && (isName ? "Remove it: the module's `name` takes its place." : USAGE),
    );
  }
  const { reducers: written = {}, extraReducers, selectors, effects = {} } = given;
  const reducers =
    typeof written === "function" ? (written as (creators: object) => unknown)(create) : written;
  if (!isRecord(reducers)) refuse(DEV && "`reducers` is not an object of case reducers.", USAGE);
  if (extraReducers !== undefined && typeof extraReducers !== "function") {
    refuse(DEV && "extraReducers is not a function.", DEV && "Write (on) => on.addCase(...).");
  }
  checkFunctions(
    effects,
    DEV && "effects",
    DEV && "Write each effect as (arg, { state, dispatch, signal }) => changes.",
  );
  if (selectors !== undefined)
    checkFunctions(selectors, DEV && "selectors", DEV && "Write each as (state) => value.");
  for (const [name, each] of Object.entries(reducers)) {
    if (typeof (isRecord(each) ? each.reducer : each) !== "function") {
      refuse(DEV && `"${name}" is not a case reducer.`, USAGE);
    }
    if (hasOwn(effects, name)) refuse(DEV && `"${name}" is a reducer and an effect.`, DEV && "Rename one.");
  }
  if ("types" in reducers || "types" in effects) {
    refuse(DEV && '"types" is taken by actions.types.', DEV && "Rename it.");
  }
  return { ...given, reducers } as Options;
}
