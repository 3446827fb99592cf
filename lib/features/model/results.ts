import { freeze, type CaseReducer, type UnknownAction } from "@reduxjs/toolkit";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { hasOwn } from "../../common/objects.js";
import { changesIn, isPlain, merge, merging, runCase } from "./changes.js";
import { warnOfLostType } from "./warnings.js";

/** What a `fulfilled` action carries. `whole` says that the payload is all of the state, as some keys are gone. */
export interface Result {
  payload?: unknown;
  meta?: { whole?: boolean; rejectedWithValue?: boolean } | undefined;
}

/** Runs the function that an effect gave. The action carries what it changed, so it can be logged and replayed. */
export function resultOfEdit(state: unknown, edit: CaseReducer, hasKeys: boolean): Result {
  const next = runCase(state, hasKeys ? merging(edit) : edit);
  if (!hasKeys || !isPlain(state) || !isPlain(next)) return { payload: next };
  return Object.keys(state).every((key) => hasOwn(next, key))
    ? { payload: Object.fromEntries(changesIn(state, next)) }
    : { payload: next, meta: { whole: true } };
}

/** The state after an effect's `fulfilled` action. */
export function takeResult(state: unknown, action: UnknownAction, hasKeys: boolean, module: string): unknown {
  const { payload, meta } = action as Result;
  if (payload === undefined) return state;
  if (hasKeys && payload !== null && !isPlain(payload)) {
    fail("BAD_DECLARATION", DEV && `"${action.type}" carries ${describe(payload)}, which cannot be merged.`, {
      module,
      feature: "model",
      fix:
        DEV &&
        "Make the effect return a plain object of changes, a function that edits the state, or nothing.",
    });
  }
  if (DEV) warnOfLostType(state, payload, action.type, module);
  return freeze(hasKeys && !meta?.whole ? merge(state, payload) : payload, true);
}
