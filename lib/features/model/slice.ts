import {
  createAction,
  createSlice,
  freeze,
  isPlainObject,
  type ActionReducerMapBuilder,
  type CaseReducer,
  type PrepareAction,
  type Reducer,
} from "@reduxjs/toolkit";
import { describe, ModulistError } from "../../errors.js";
import type { RoutedReducer } from "../../types/index.js";
import { refuse } from "../declaration.js";

type Builder = ActionReducerMapBuilder<unknown>;
type State = Record<string, unknown>;

type Case = CaseReducer | { reducer: CaseReducer; prepare?: PrepareAction<unknown> };

export interface SliceOptions {
  initialState: unknown;
  reducers?: Record<string, Case>;
  extraReducers?: (builder: Builder) => void;
}

export interface ModelSlice extends RoutedReducer {
  actions: Record<string, unknown>;
  types: Record<string, string>;
  /** The keys of the state that get a selector and a setter. */
  publicKeys: string[];
}

const setterName = (key: string): string => `set${key.charAt(0).toUpperCase()}${key.slice(1)}`;

/**
 * A slice named after the instance, and the action types that it handles.
 * `results` holds the types of the actions that carry effects' results.
 *
 * Most modules of an app never get an action, least of all on a server, so `createSlice` waits for the first.
 */
export function createModelSlice(
  instance: string,
  options: SliceOptions,
  results: readonly string[],
  effects: object,
): ModelSlice {
  const given: unknown =
    typeof options.initialState === "function"
      ? (options.initialState as () => unknown)()
      : options.initialState;
  if (given === undefined) refuse("The model has no initialState.", "Give one; null is allowed.");
  const initialState = freeze(given, true);
  const hasKeys = isPlainObject(initialState);
  const publicKeys = hasKeys ? Object.keys(initialState).filter((key) => key[0] !== "_") : [];

  const cases: Record<string, Case> = {};
  for (const key of publicKeys) {
    const name = setterName(key);
    if (!Object.hasOwn(effects, name))
      cases[name] = (state: State, { payload }) => void (state[key] = payload);
  }
  Object.assign(cases, options.reducers);

  const actions: ModelSlice["actions"] = {};
  const types: ModelSlice["types"] = {};
  const handled = [...results];
  for (const name in cases) {
    const type = (types[name] = `${instance}/${name}`);
    actions[name] = createAction(type, (cases[name] as { prepare: PrepareAction<unknown> }).prepare);
    handled.push(type);
  }

  let hearsAll = false as boolean;
  const { extraReducers } = options;
  const build = (): Reducer<unknown> => {
    const slice = createSlice<unknown, Record<string, CaseReducer>, string, Record<never, never>>({
      name: instance,
      initialState,
      reducers: cases as Record<string, CaseReducer>,
      extraReducers: (builder) => extraReducers?.(spyOn(builder, handled, () => (hearsAll = true))),
    });
    // Redux Toolkit calls extraReducers only when the reducer is first needed.
    slice.getInitialState();
    return slice.reducer;
  };
  let reducer = extraReducers && build();

  const reduce: RoutedReducer["reduce"] = (state = initialState, action) => {
    const { type, payload } = action;
    // Redux Toolkit looks cases up in a plain object, where "toString" would find a function.
    if (reducer ? type in Object.prototype : !handled.includes(type)) return state;
    reducer ??= build();
    if (payload === undefined || !results.includes(type)) return reducer(state, action);
    if (hasKeys && payload !== null && !isPlainObject(payload)) {
      throw new ModulistError(
        "BAD_DECLARATION",
        `"${type}" carries ${describe(payload)}, which cannot be merged.`,
        {
          module: instance,
          feature: "model",
          fix: "Make the effect return a plain object of changes, or nothing.",
        },
      );
    }
    return reducer(freeze(hasKeys ? merge(state, payload) : payload, true), action);
  };
  return { actions, types, publicKeys, reduce, handles: hearsAll ? undefined : handled };
}

/** Notes which types a builder is given. Anything but a plain case may match any action. */
function spyOn(builder: Builder, handled: string[], onOther: () => void): Builder {
  const methods = builder as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const [name, method] of Object.entries(methods)) {
    // Changed in place, because each method returns this same builder for chaining.
    methods[name] = (first, ...rest) => {
      const { type, pending, fulfilled, rejected } = (first ?? {}) as Record<
        string,
        { type: string } | undefined
      >;
      if (name === "addCase" && typeof (type ?? first) !== "string") {
        refuse(
          "addCase got neither a type nor a creator with one.",
          "Use createAction(types.ADD), or pass types.ADD.",
        );
      }
      if (name === "addCase") handled.push((type ?? first) as string);
      else if (name === "addAsyncThunk")
        handled.push(...[pending, fulfilled, rejected].flatMap((each) => each?.type ?? []));
      else onOther();
      return method(first, ...rest);
    };
  }
  return builder;
}

/** The state takes the keys of an effect's result, unless one of the two is `null`. */
function merge(state: unknown, result: unknown): unknown {
  if (!isPlainObject(state) || !isPlainObject(result)) return result;
  const changes = Object.entries(result).some(([key, value]) => (state as State)[key] !== value);
  return changes ? { ...state, ...result } : state;
}
