import { ModulistError } from "../../errors.js";
import type { FromReducer, FromSlice, MakeModule, SliceLike } from "./types.js";

/** In a module's name a dot nests, whereas Redux Toolkit keeps a `reducerPath` as one key. */
export function nameFor(reducerPath: string, fix: string): string {
  if (!reducerPath.includes(".")) return reducerPath;
  throw new ModulistError("BAD_NAME", `The dot in the reducerPath "${reducerPath}" would move its state.`, {
    fix,
  });
}

export const reducerAdapter =
  (make: MakeModule): FromReducer =>
  (name, reducer, handles) => {
    if (typeof name !== "string" || typeof reducer !== "function") {
      throw new ModulistError("BAD_ARGUMENT", 'fromReducer takes a name such as "shop.cart" and a reducer.');
    }
    // Some reducers take a third parameter of their own, which must not be the module.
    const reducers = make.reducer((state, action) => reducer(state, action), handles);
    return () => make({ name, reducers }) as never;
  };

export const sliceAdapter =
  (make: MakeModule): FromSlice =>
  (given, chosen) => {
    const slice = given as (SliceLike & { getSelectors?: (select: unknown) => object }) | undefined;
    if (typeof slice?.getSelectors !== "function") {
      throw new ModulistError("BAD_ARGUMENT", "fromSlice takes what createSlice returned, not its reducer.");
    }
    const config = {
      name: chosen ?? nameFor(slice.reducerPath, "Name the place yourself: fromSlice(slice, name)."),
      actions: make.actions([], () => slice.actions),
      reducers: slice.reducer,
      selectors: (moduleState: unknown) => slice.getSelectors?.(moduleState),
    };
    return () => make(config) as never;
  };
