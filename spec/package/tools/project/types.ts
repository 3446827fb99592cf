// Compiled, never run. Each `same` fails if a type has become `any`.
import { createListenerMiddleware, createSlice, Tuple } from "@reduxjs/toolkit";
import { createApi, fakeBaseQuery } from "@reduxjs/toolkit/query";
import Default, { createApp, fromApi, fromSlice, Modulist, useModuleState } from "redux-modulist";
import { toMermaid } from "redux-modulist/inspector";
import type { sagas } from "redux-modulist/saga";
import { testModule } from "redux-modulist/testing";
import { entries } from "./entries.js";
import { Api, Form, Search, Todos } from "./modules.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<Expected>(): <Actual>(
  actual: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

type Entries = typeof entries;
/** The names of the exports, of any entry, that are typed `any`. */
declare const untyped: {
  [Entry in keyof Entries]: {
    [Name in keyof Entries[Entry]]: 0 extends 1 & Entries[Entry][Name] ? Name : never;
  }[keyof Entries[Entry]];
}[keyof Entries][];
same<never[]>()(untyped);
same<typeof Modulist>()(Default);

const user = createSlice({
  name: "user",
  initialState: { name: "" },
  reducers: { left: () => ({ name: "" }) },
});
const books = createApi({
  baseQuery: fakeBaseQuery(),
  endpoints: (build) => ({ count: build.query<number, string>({ queryFn: () => ({ data: 1 }) }) }),
});
const [User, Books] = [fromSlice(user), fromApi(books)];

const app = createApp({
  modules: [Todos, User, Books],
  middleware: (defaults) =>
    defaults({ serializableCheck: false }).prepend(createListenerMiddleware().middleware),
  enhancers: (defaults) => defaults(),
});
createApp({ reducer: { user: user.reducer }, middleware: () => new Tuple(books.middleware) });

same<string[]>()(app.bind(Todos).values.items);
same<string>()(app.bind(Search).values.result);
same<boolean>()(app.get(Form).actions.setSaved(true).payload);
same<"user/left">()(app.get(User).actions.left().type);
same<Promise<number>>()(app.store.dispatch(books.endpoints.count.initiate("a")).unwrap());
same<boolean>()(app.container.isBound("anything"));
same<string>()(toMermaid(app.graph()));

declare module "redux-modulist" {
  interface AppFeatures {
    sagas: typeof sagas;
  }
}
Modulist({
  name: "augmented",
  *sagas({ name }) {
    yield same<"augmented">()(name);
  },
});

export function useItems() {
  same<string[]>()(useModuleState(app.get(Todos)).items);
}

export async function check() {
  same<string[]>()((await testModule(Todos)).state.items);
  // @ts-expect-error: a fake is checked against what it stands in for
  await testModule(Todos, { fakes: [[Api, { list: () => Promise.resolve([1]) }]] });
}
