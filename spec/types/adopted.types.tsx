import {
  createAsyncThunk,
  createListenerMiddleware,
  createSlice,
  type Action,
  type Middleware,
  type ThunkAction,
} from "@reduxjs/toolkit";
import { createApi, fakeBaseQuery } from "@reduxjs/toolkit/query";
import { expectTypeOf } from "expect-type";
import { useDispatch } from "react-redux";
import { AppProvider, createApp, inject, Modulist, optional, type App } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";

// A typed Redux Toolkit app compiles unchanged once it has renamed configureStore.
const user = createSlice({
  name: "user",
  initialState: { name: "" },
  reducers: { left: () => ({ name: "" }) },
});
const api = createApi({ baseQuery: fakeBaseQuery(), endpoints: () => ({}) });
const logger: Middleware = () => (next) => next;
const extra = { url: "/api" };

const app = createApp({
  reducer: { user: user.reducer, [api.reducerPath]: api.reducer },
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: extra } })
      .prepend(createListenerMiddleware().middleware)
      .concat(api.middleware, logger),
  devTools: false,
});
const { store } = app;
type RootState = ReturnType<typeof store.getState>;
type AppDispatch = typeof store.dispatch;
expectTypeOf<RootState["user"]>().toEqualTypeOf<{ name: string }>();

const fetchUser = createAsyncThunk.withTypes<{
  state: RootState;
  dispatch: AppDispatch;
  extra: typeof extra;
}>()("user/fetch", (_: void, { getState }) => getState().user.name);
const count: ThunkAction<number, RootState, typeof extra, Action> = () => 1;
expectTypeOf(store.dispatch(fetchUser()).unwrap()).resolves.toBeString();
expectTypeOf(store.dispatch((_dispatch, getState, { url }) => getState().user.name + url)).toBeString();
export const useCount = (): number => useDispatch.withTypes<AppDispatch>()()(count);

// With no middleware option, thunks know the state too.
const plain = createApp({ reducer: { user: user.reducer } });
expectTypeOf(plain.store.dispatch((_dispatch, getState) => getState().user.name)).toBeString();

// It is still an app.
export const apps: App[] = [app, plain];
export const page = (
  <AppProvider app={app}>
    <Inspector app={plain} />
  </AppProvider>
);

// A module can dispatch the app's own thunks, but not a creator that it forgot to call.
const Profile = () =>
  Modulist({
    name: "profile",
    model: Modulist.model({ initialState: { age: 0 } }),
    lifecycle: ({ actions }) => ({
      init({ dispatch }) {
        expectTypeOf(dispatch(count)).toBeNumber();
        expectTypeOf(dispatch(fetchUser()).unwrap()).resolves.toBeString();
        // @ts-expect-error -- the creator is not an action
        dispatch(actions.setAge);
      },
    }),
  });

// The entries of an optional dependency are bound too.
const Page = inject([optional(Profile)], (profile) =>
  Modulist({
    name: "page",
    actions: { profile: profile?.actions },
    selectors: { profile: profile?.selectors },
  }),
);
app.bind(Page).actions.profile?.setAge(1);
expectTypeOf(app.bind(Page).values.profile?.age).toEqualTypeOf<number | undefined>();
