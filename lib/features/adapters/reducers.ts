import { DEV } from "../../common/development.js";
import { fail } from "../../common/errors.js";
import { followResets } from "./reduxPersist.js";
import type { FromReducer, FromSlice, MakeModule, SliceLike } from "./types.js";

/** Remembers what was made of an object under a name, so that adapting it twice gives one factory. */
export function createMemory(): <Made>(source: object, name: string, make: () => Made) => Made {
  const made = new WeakMap<object, Map<string, unknown>>();
  return (source, name, make) => {
    const byName = made.get(source) ?? new Map<string, unknown>();
    made.set(source, byName);
    if (!byName.has(name)) byName.set(name, make());
    return byName.get(name) as never;
  };
}

/** In a module's name a dot nests, whereas Redux Toolkit keeps a `reducerPath` as one key. */
export function nameFor(reducerPath: string, fix: string | false): string {
  if (!reducerPath.includes(".")) return reducerPath;
  fail("BAD_NAME", DEV && `The dot in the reducerPath "${reducerPath}" would move its state.`, {
    module: reducerPath,
    fix,
  });
}

export function reducerAdapter(make: MakeModule): FromReducer {
  const once = createMemory();
  return (name, reducer, handles) => {
    if (typeof name !== "string" || typeof reducer !== "function") {
      fail("BAD_ARGUMENT", DEV && 'fromReducer takes a name such as "shop.cart" and a reducer.');
    }
    const types = [handles].flat().map((each) => (each as { type?: string } | undefined)?.type ?? each);
    return once(reducer, JSON.stringify([name, types]), () => {
      // It is called with two arguments: some reducers take a third of their own, which must not be the module.
      const reduce = reducer as Parameters<typeof followResets>[0];
      return () => make({ name, reducers: make.reducer(followResets(reduce), handles) }) as never;
    });
  };
}

export function sliceAdapter(make: MakeModule): FromSlice {
  const once = createMemory();
  return (given, chosen) => {
    const slice = given as (SliceLike & { getSelectors?: (select: unknown) => object }) | undefined;
    if (typeof slice?.getSelectors !== "function") {
      fail("BAD_ARGUMENT", DEV && "fromSlice takes what createSlice returned, not its reducer.");
    }
    const config = {
      name: chosen ?? nameFor(slice.reducerPath, DEV && "Name the place yourself: fromSlice(slice, name)."),
      actions: make.actions([], () => slice.actions),
      reducers: slice.reducer,
      selectors: (moduleState: unknown) => slice.getSelectors?.(moduleState),
    };
    return once(slice, config.name, () => () => make(config) as never);
  };
}
