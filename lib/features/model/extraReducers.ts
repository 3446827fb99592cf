import { createReducer, type ActionReducerMapBuilder, type CaseReducer } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { isRecord } from "../../common/objects.js";
import type { RoutedReducer } from "../../types/index.js";
import { checkCaseType } from "./checks.js";

type Methods = Record<string, (...args: unknown[]) => unknown>;
type Creator = Record<string, { type: string } | undefined>;

/**
 * The reducer of a model that has `extraReducers`, made by Redux Toolkit's own builder.
 * `adapt` is applied to each case reducer, and `onClash` gets those for a type that `cases` has.
 */
export function withExtraReducers(
  cases: ReadonlyMap<string, CaseReducer>,
  extraReducers: (builder: ActionReducerMapBuilder<unknown>) => void,
  adapt: (reduce: CaseReducer) => CaseReducer,
  onClash: (type: string, reduce: CaseReducer) => void,
): RoutedReducer {
  let handles: string[] | undefined = [...cases.keys()];
  const adaptAll = (given: unknown): unknown =>
    isRecord(given)
      ? Object.fromEntries(Object.entries(given).map(([step, reduce]) => [step, adaptAll(reduce)]))
      : given && adapt(given as CaseReducer);

  const reducer = createReducer<unknown>(null, (builder) => {
    for (const type of cases.keys()) {
      builder.addCase(type, (state, action): unknown => cases.get(type)?.(state, action));
    }
    const methods = builder as unknown as Methods;
    for (const [name, method] of Object.entries(methods)) {
      // Changed in place, because each method returns this same builder for chaining.
      methods[name] = (...args) => {
        const reduce = adaptAll(args.pop());
        const target = args[0] as Creator | undefined;
        if (name === "addCase") {
          const type = (target?.type ?? target) as unknown as string;
          if (DEV) checkCaseType(type);
          if (cases.has(type)) {
            onClash(type, reduce as CaseReducer);
            return builder;
          }
          handles?.push(type);
        } else if (name === "addAsyncThunk") {
          handles?.push(
            ...["pending", "fulfilled", "rejected"].flatMap((step) => target?.[step]?.type ?? []),
          );
        } else {
          // A matcher or a default case may take any action.
          handles = undefined;
        }
        return method(...args, reduce);
      };
    }
    extraReducers(builder);
  });

  return {
    handles,
    // Redux Toolkit looks cases up in a plain object, where "toString" would find a function.
    reduce: (state, action: UnknownAction) =>
      action.type in Object.prototype ? state : reducer(state, action),
  };
}
