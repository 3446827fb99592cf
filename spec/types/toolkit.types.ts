// Modules as a Redux Toolkit user writes them.
import {
  createAction,
  createAsyncThunk,
  createEntityAdapter,
  createSelector,
  type ActionCreatorWithoutPayload,
} from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { createApp, Modulist } from "redux-modulist";

interface Book {
  id: string;
  shelf: "new" | "read";
}

const Api = () =>
  Modulist({
    name: "api",
    actions: Modulist.actions(["ADD", "LOAD"], (types) => ({
      add: createAction(types.ADD, (id: string) => ({ payload: { id } })),
      load: createAsyncThunk(types.LOAD, (page: number): Book[] => [{ id: `${page}`, shelf: "new" }]),
    })),
  });
const api = createApp().bind(Api);
expectTypeOf(api.actions.add("a").payload).toEqualTypeOf<{ id: string }>();
expectTypeOf(api.actions.load(1).unwrap()).toEqualTypeOf<Promise<Book[]>>();

// An entity adapter's selectors are an interface, which has no index signature.
const adapter = createEntityAdapter<Book>();
const model = Modulist.model({
  initialState: adapter.getInitialState(),
  reducers: { added: adapter.addOne },
});
const inline = Modulist({ name: "a", model, selectors: (moduleState) => adapter.getSelectors(moduleState) });
expectTypeOf(inline.actions.added).parameter(0).toEqualTypeOf<Book>();
expectTypeOf(inline.selectors.selectAll({})).toEqualTypeOf<Book[]>();
const wrapped = Modulist({
  name: "a",
  model,
  selectors: Modulist.selectors((moduleState) => adapter.getSelectors(moduleState)),
});
expectTypeOf(wrapped.selectors.selectById({}, "a")).toEqualTypeOf<Book | undefined>();

const memoised = Modulist({
  name: "a",
  model,
  selectors: (moduleState) => ({
    at: createSelector([moduleState, (_, at: number) => at], ({ ids }, at) => ids[at]),
  }),
});
expectTypeOf(memoised.selectors.at({}, 0)).toEqualTypeOf<string | undefined>();

interface Creators {
  open: ActionCreatorWithoutPayload;
}
declare const creators: Creators;
expectTypeOf(
  Modulist({ name: "a", actions: Modulist.actions([], () => creators) }).actions.open,
).toEqualTypeOf<Creators["open"]>();

// @ts-expect-error An interface's members are checked too.
Modulist({ name: "a", model, selectors: (): Book => ({ id: "a", shelf: "new" }) });
// @ts-expect-error The same holds for creators.
Modulist.actions([], (): Book => ({ id: "a", shelf: "new" }));
// @ts-expect-error One selector is not an object of them.
Modulist.selectors((moduleState) => moduleState);
// @ts-expect-error Nor is one creator.
Modulist.actions([], () => creators.open);
