import {
  createSlice,
  freeze,
  isPlainObject,
  type ActionReducerMapBuilder,
  type CaseReducer,
  type PayloadAction,
} from "@reduxjs/toolkit";
import { describe, ModulistError } from "../../errors.js";
import type { RoutedReducer } from "../../module/kind.js";
import { refuse } from "../declaration.js";

type Builder = ActionReducerMapBuilder<unknown>;
type State = Record<string, unknown>;

export interface SliceOptions {
  initialState: unknown;
  /** Case reducers, which may come with `prepare`. */
  reducers?: Record<string, CaseReducer>;
  extraReducers?: (builder: Builder) => void;
}

export interface ModelSlice extends RoutedReducer {
  actions: Record<string, { type: string }>;
  /** The keys of the state that get a selector and a setter. */
  publicKeys: string[];
}

const setterName = (key: string): string => `set${key.charAt(0).toUpperCase()}${key.slice(1)}`;

/**
 * A slice named after the instance, and the action types that it handles.
 * `taken` holds the names of effects, and `results` the types of the actions that carry their results.
 */
export function createModelSlice(
  instance: string,
  options: SliceOptions,
  taken: readonly string[],
  results: readonly string[],
): ModelSlice {
  const initialState: unknown =
    typeof options.initialState === "function"
      ? (options.initialState as () => unknown)()
      : options.initialState;
  if (initialState === undefined) refuse("The model has no initialState.", "Give one; null is allowed.");
  const hasKeys = isPlainObject(initialState);
  const publicKeys = hasKeys ? Object.keys(initialState).filter((key) => key[0] !== "_") : [];

  const setters: Record<string, CaseReducer<State, PayloadAction<unknown>>> = {};
  for (const key of publicKeys) {
    if (!taken.includes(setterName(key)))
      setters[setterName(key)] = (state, { payload }) => void (state[key] = payload);
  }

  const handled = [...results];
  let hearsAll = false as boolean;
  const slice = createSlice<unknown, Record<string, CaseReducer>, string, Record<never, never>>({
    name: instance,
    initialState,
    reducers: { ...(setters as Record<string, CaseReducer>), ...options.reducers },
    extraReducers(builder) {
      if (options.extraReducers) options.extraReducers(spyOn(builder, handled, () => (hearsAll = true)));
    },
  });
  // Redux Toolkit calls extraReducers only when the reducer is first needed.
  slice.getInitialState();
  const actions = slice.actions as ModelSlice["actions"];
  for (const name in actions) handled.push((actions[name] as { type: string }).type);

  const reduce: RoutedReducer["reduce"] = (state = slice.getInitialState(), action) => {
    const { type, payload } = action;
    // Redux Toolkit looks cases up in a plain object, where "toString" would find a function.
    if (type in Object.prototype) return state;
    if (payload === undefined || !results.includes(type)) return slice.reducer(state, action);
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
    return slice.reducer(merge(state, payload), action);
  };
  return { actions, publicKeys, reduce, handles: hearsAll ? undefined : handled };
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

/** An object state takes the keys of an effect's result. Any other state is replaced by it. */
function merge(state: unknown, result: unknown): unknown {
  if (!isPlainObject(state) || !isPlainObject(result)) return result;
  const changes = Object.entries(result).some(([key, value]) => (state as State)[key] !== value);
  return changes ? freeze({ ...state, ...result }, true) : state;
}
