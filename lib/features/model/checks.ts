// Checks of the shape of a model. Only a development build reaches this file.
import { unknownKey } from "../../common/errors.js";
import { hasOwn, isRecord } from "../../common/objects.js";
import { checkFunctions, declares, isEmpty, refuse } from "../declaration.js";
import { isPlain } from "./changes.js";

const KEYS = ["initialState", "reducers", "extraReducers", "selectors", "effects", "merge"];

const usage = (): string => `Write model: Modulist.model({ ${KEYS.join(", ")} }).`;

export function checkModel(declaration: unknown): void {
  if (!declares(declaration, "model")) refuse("It does not come from Modulist.model.", usage());
  const { options } = declaration as { options?: unknown };
  if (!isRecord(options)) refuse("Modulist.model takes an object.", usage());
  for (const key of Object.keys(options)) {
    if (KEYS.includes(key)) continue;
    const isName = key === "name" || key === "reducerPath";
    refuse(unknownKey(key, KEYS), isName ? "Remove it: the module's `name` takes its place." : usage());
  }
  const { extraReducers, selectors = {}, effects = {}, merge = false } = options;
  if (extraReducers !== undefined && typeof extraReducers !== "function") {
    refuse("extraReducers is not a function.", "Write (on) => on.addCase(...).");
  }
  checkFunctions(effects, "effects", "Write each effect as (arg, { state, dispatch, signal }) => changes.");
  checkFunctions(selectors, "selectors", "Write each as (state) => value.");
  if (typeof merge !== "boolean") refuse("`merge` is not true or false.", "Write merge: true.");
}

export function checkCases(reducers: unknown, effects: object): void {
  if (!isRecord(reducers)) refuse("`reducers` is not an object of case reducers.", usage());
  for (const [name, each] of Object.entries(reducers)) {
    if (typeof (isRecord(each) ? each.reducer : each) !== "function") {
      refuse(`"${name}" is not a case reducer.`, usage());
    }
    if (hasOwn(effects, name)) refuse(`"${name}" is a reducer and an effect.`, "Rename one.");
  }
  if ("types" in reducers || "types" in effects) refuse('"types" is taken by actions.types.', "Rename it.");
}

export function checkInitialState(state: unknown, merge: boolean | undefined): void {
  if (state === undefined) refuse("The model has no initialState.", "Give one; null is allowed.");
  if (merge && !isPlain(state)) refuse("`merge` needs a plain object as initialState.", "Remove it.");
}

export function checkCaseType(type: unknown): void {
  if (typeof type === "string") return;
  refuse(
    "addCase got neither a type nor a creator with one.",
    "Use createAction(types.ADD), or pass types.ADD.",
  );
}

export function checkNoEntries(entries: object): void {
  if (!isEmpty(entries))
    refuse("A model takes no dependency entries.", "List them under actions or selectors.");
}

/** The built-in `createSlice` refuses it too. */
export const refuseAsyncThunk = (): never =>
  refuse(
    "A model has no create.asyncThunk.",
    "Write it under `effects`, or use createAsyncThunk with extraReducers.",
  );
