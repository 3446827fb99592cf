import { createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { createApi, fetchBaseQuery } from "@reduxjs/toolkit/query";
import { expectTypeOf } from "expect-type";
import { Component } from "react";
import { createLogic } from "redux-logic";
import {
  assets,
  connectModules,
  createApp,
  fromApi,
  fromReducer,
  fromSlice,
  marked,
  middleware,
  Modulist,
  providers,
  useAssets,
  watch,
  watchers,
  type StateOf,
} from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { call, put } from "redux-saga/effects";

const model = Modulist.model({ initialState: { count: 0 } });
const app = createApp({ features: [sagas.with({ restarts: 1 }), logic.with({ deps: {} })] });

// Every declaration is given its module.
const all = Modulist(
  {
    name: "all",
    model,
    *sagas(Module) {
      yield put(Module.actions.setCount(1));
      // @ts-expect-error The payload is a number.
      yield put(Module.actions.setCount("1"));
    },
    logic: (Module) => [createLogic({ type: Module.actions.types.setCount })],
    middleware: (Module) => [
      marked("a", (store) => (next) => (action) => Module.selectors.count(store.getState()) && next(action)),
    ],
    watchers: (Module) => ({
      inferred: watch(Module.selectors.count, (next) => expectTypeOf(next).toEqualTypeOf<number>()),
      annotated: [Module.selectors.count, (next: number) => next],
    }),
    assets: (Module) => ({ define: { [Module.instance]: 1 }, use: ["a", { key: "b.*", type: "component" }] }),
    providers: ({ Module, children }) => {
      expectTypeOf(Module.name).toEqualTypeOf<"all">();
      return children;
    },
  },
  [sagas, logic, middleware, watchers, assets, providers],
);
expectTypeOf(all).not.toHaveProperty("sagas");

// A middleware written in place needs no annotation, alone or in a list.
Modulist({ name: "a", middleware: () => (store) => (next) => (action) => next(store.getState() && action) }, [
  middleware,
]);
Modulist(
  { name: "a", middleware: () => [(store) => (next) => (action) => next(store.getState() && action)] },
  [middleware],
);

function* annotated(): Generator<unknown, void, number> {
  expectTypeOf(yield call(Math.random)).toEqualTypeOf<number>();
}
Modulist({ name: "a", sagas: annotated }, [sagas]);
Modulist({ name: "a", assets: { define: { a: 1 } } }, [assets]);

// @ts-expect-error A saga is a generator.
Modulist({ name: "a", sagas: async () => {} }, [sagas]);
// @ts-expect-error There is no such type.
Modulist({ name: "a", assets: () => ({ use: [{ key: "a", type: "number" }] }) }, [assets]);
// @ts-expect-error A watcher is a pair.
Modulist({ name: "a", watchers: () => ({ a: () => 1 }) }, [watchers]);

expectTypeOf(app.feature(assets).get<string>("a.*")).toEqualTypeOf<readonly string[]>();
export const useKeys = (): string[] => useAssets("a.*", { withKeys: true }).map(([key]) => key);

// Adapters
const slice = createSlice({
  name: "tally",
  initialState: { n: 0 },
  reducers: { add: ({ n }, { payload }: PayloadAction<number>) => ({ n: n + payload }) },
  selectors: { times: ({ n }, factor: number) => n * factor },
});
const tally = app.get(fromSlice(slice));
expectTypeOf(tally.name).toEqualTypeOf<"tally">();
expectTypeOf(tally.actions.add).parameters.toEqualTypeOf<[number]>();
expectTypeOf(tally.selectors.times).toEqualTypeOf<(root: unknown, factor: number) => number>();
expectTypeOf<StateOf<typeof tally>>().toEqualTypeOf<{ n: number }>();

const flag = app.get(fromReducer("ui.flag", (state: boolean = false) => state));
expectTypeOf<StateOf<typeof flag>>().toEqualTypeOf<boolean>();
// @ts-expect-error A plain reducer brings no actions.
void flag.actions.toggle;
Modulist({ name: "a", actions: { flag: flag.actions }, selectors: { flag: flag.selectors } });

const api = createApi({ reducerPath: "posts", baseQuery: fetchBaseQuery(), endpoints: () => ({}) });
expectTypeOf(app.get(fromApi(api)).name).toEqualTypeOf<"posts">();

// connectModules leaves to the parent the props that no path gives.
interface Props {
  name: string;
  total: number;
  rename: (name: string) => void;
  title: string;
}
class Classy extends Component<Props> {}
const connect = connectModules({
  props: ["user.name", { total: "shop.cart.sum" }],
  actions: { rename: "user.setName" },
});
const Card = connect((_props: Props) => null);
const ClassCard = connect(Classy);
const Wild = connectModules({ props: ["user.*"] })((_props: Props) => null);
export const fine = [<Card title="a" />, <ClassCard title="a" />, <Wild />];
// @ts-expect-error The title is still needed.
export const missing = <Card />;
// @ts-expect-error The name comes from the store.
export const extra = <Card title="a" name="b" />;
