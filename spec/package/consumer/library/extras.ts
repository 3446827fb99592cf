// Like modules.ts, for the adapters, the opt-in kinds and the React bindings.
import { createSlice } from "@reduxjs/toolkit";
import { createApi, fakeBaseQuery } from "@reduxjs/toolkit/query";
import {
  Modulist,
  assets,
  connectModules,
  createApp,
  defineFeature,
  fromApi,
  fromReducer,
  fromSlice,
  inject,
  marked,
  middleware,
  providers,
  useActions,
  useModuleState,
  watch,
  watchers,
} from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Todos, app, todos } from "./modules.js";

export const User = fromSlice(
  createSlice({
    name: "user",
    initialState: { name: "" },
    reducers: {},
    selectors: { name: (user) => user.name },
  }),
);
export const Count = fromReducer("count", (count: number = 0) => count);
export const Cache = fromApi(createApi({ baseQuery: fakeBaseQuery(), endpoints: () => ({}) }));

export const adopted = createApp({ reducer: { theme: (theme: string = "light") => theme }, modules: [User] });
export const { store } = adopted;
export const extended = createApp({
  reducer: { theme: (theme: string = "light") => theme },
  middleware: (defaults) => defaults({ serializableCheck: false }),
  enhancers: (defaults) => defaults(),
});

export const logged = marked("log", () => (next) => next);
export const watcher = watch(todos.selectors.items, () => undefined);
export const titles = defineFeature({ feature: "title" });
export const Page = inject([User], (user) =>
  Modulist(
    {
      name: "page",
      selectors: { user: user.selectors },
      assets: { define: { "nav.page": "/" } },
      middleware: () => logged,
      providers: () => null,
      watchers: () => ({ watcher }),
    },
    [assets, middleware, providers, watchers],
  ),
);

export const model = Modulist.model({ initialState: { count: 0 }, effects: { clear: () => ({ count: 0 }) } });
export const reducers = Modulist.reducer((count: number = 0) => count);
export const view = Modulist.view((props: { label: string }) => props.label);
export const connect = connectModules({ props: ["todos.items"] });
export const Connected = connect((props: { items: string[]; label: string }) => props.label);
export const useTodos = () => [useActions(todos), useModuleState(todos)] as const;
export const loading = app.load(Todos);
export const child = app.child();
export const lookup = app.feature(assets);
export const tested = testModule(Page);
