import {
  createAction,
  freeze,
  type ActionReducerMapBuilder,
  type CaseReducer,
  type PrepareAction,
} from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { hasOwn, read } from "../../common/objects.js";
import type { RoutedReducer } from "../../types/index.js";
import { effectType, STEPS, type Effect } from "./call.js";
import { isPlain, merging, runCase, type State } from "./changes.js";
import { checkCases, checkInitialState, refuseAsyncThunk } from "./checks.js";
import { withExtraReducers } from "./extraReducers.js";
import { takeResult } from "./results.js";
import { warnOfClash, watchCase, watchPrepare } from "./warnings.js";

interface PreparedCase {
  reducer: CaseReducer;
  prepare?: PrepareAction<unknown>;
}

type Cases = Record<string, CaseReducer | PreparedCase>;

/** The argument of `Modulist.model`. */
export interface Options {
  initialState: unknown;
  reducers?: Cases | ((creators: typeof create) => Cases);
  extraReducers?: (builder: ActionReducerMapBuilder<unknown>) => void;
  selectors?: Record<string, (state: unknown, ...args: unknown[]) => unknown>;
  effects?: Record<string, Effect>;
  merge?: boolean;
}

export interface ModelSlice extends RoutedReducer {
  creators: Record<string, unknown>;
  types: Record<string, string>;
  /** The keys of the state that get a selector and a setter. */
  publicKeys: string[];
  /** Whether the initial state is a plain object. */
  hasKeys: boolean;
}

/** What `createSlice` gives to `reducers` as a function. */
const create = {
  reducer: (reducer: unknown) => reducer,
  preparedReducer: (prepare: unknown, reducer: unknown) => ({ prepare, reducer }),
  asyncThunk: DEV && refuseAsyncThunk,
};

const setterName = (key: string): string => `set${key.charAt(0).toUpperCase()}${key.slice(1)}`;

/** Outside `createModelSlice`, so that a setter keeps only its key alive. */
const setterOf =
  (key: string): CaseReducer =>
  (state: State, { payload }) =>
    void (state[key] = payload);

function readInitialState({ initialState, merge }: Options): unknown {
  const state = typeof initialState === "function" ? (initialState as () => unknown)() : initialState;
  if (DEV) checkInitialState(state, merge);
  return freeze(state, true);
}

type Step = (state: unknown, action: UnknownAction) => unknown;

/** What the actions of effects do, by type: run a step reducer, or else merge the result. */
function stepsOf(
  instance: string,
  effects: Record<string, Effect>,
  adapt: (reduce: CaseReducer) => CaseReducer,
  hasKeys: boolean,
): Map<string, Step> {
  const steps = new Map<string, Step>();
  for (const [name, { $overlap }] of Object.entries(effects)) {
    steps.set(effectType(instance, name, "fulfilled"), (state, action) =>
      takeResult(state, action, hasKeys, instance),
    );
    for (const step of STEPS) {
      const reduce = $overlap?.steps[step] && adapt($overlap.steps[step]);
      if (!reduce) continue;
      steps.set(effectType(instance, name, step), (state, action) =>
        read(action.meta, "isStale") ? state : runCase(state, reduce, action),
      );
    }
  }
  return steps;
}

/**
 * What `createSlice` would make of the options, with the instance as the name, and the action types that it handles.
 * A table of cases costs far less to set up.
 */
export function createModelSlice(instance: string, options: Options): ModelSlice {
  const { reducers: written = {}, extraReducers, effects = {}, merge } = options;
  const reducers = typeof written === "function" ? written(create) : written;
  if (DEV) checkCases(reducers, effects);
  const first = readInitialState(options);
  const hasKeys = isPlain(first);
  const adapt = (reduce: CaseReducer): CaseReducer =>
    merge ? merging(reduce) : DEV ? watchCase(reduce, first, instance) : reduce;

  const creators: ModelSlice["creators"] = {};
  const types: ModelSlice["types"] = {};
  const cases = new Map<string, CaseReducer>();
  function addCase(name: string, reduce: CaseReducer, prepare?: PrepareAction<unknown>): void {
    const type = (types[name] = `${instance}/${name}`);
    creators[name] = createAction(type, (DEV ? watchPrepare(prepare, name, instance) : prepare) as never);
    cases.set(type, reduce);
  }

  const publicKeys = hasKeys ? Object.keys(first).filter((key) => key[0] !== "_") : [];
  for (const key of publicKeys) {
    const name = setterName(key);
    if (!hasOwn(effects, name)) addCase(name, setterOf(key));
  }
  for (const [name, each] of Object.entries(reducers)) {
    addCase(
      name,
      adapt((each as Partial<PreparedCase>).reducer ?? (each as CaseReducer)),
      (each as PreparedCase).prepare,
    );
  }

  const steps = options.effects && stepsOf(instance, effects, adapt, hasKeys);
  const extra =
    extraReducers &&
    withExtraReducers(cases, extraReducers, adapt, (type, reduce) => {
      // A declared case takes the place of a setter's. One in `reducers` stays, as in createSlice.
      if (!hasOwn(reducers, type.slice(instance.length + 1))) cases.set(type, reduce);
      else if (DEV) warnOfClash(type, instance);
    });

  // A store that asks for the initial state a second time has been reset, and what the function reads may have changed.
  let isFirstUsed = false;
  return {
    creators,
    types,
    publicKeys,
    hasKeys,
    initialState: first,
    handles: (extra ? extra.handles : [...cases.keys()])?.concat(steps ? [...steps.keys()] : []),
    reduce(state = isFirstUsed ? readInitialState(options) : first, action) {
      const { type } = action;
      isFirstUsed = true;
      const step = steps?.get(type);
      if (step) state = step(state, action);
      if (extra) return extra.reduce(state, action);
      const reduce = cases.get(type);
      return reduce ? runCase(state, reduce, action) : state;
    },
  };
}
