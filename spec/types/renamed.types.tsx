// After the rename, the store has the very type that configureStore gave it.
import {
  combineReducers,
  combineSlices,
  configureStore,
  createListenerMiddleware,
  createSlice,
  Tuple,
  type Action,
  type Middleware,
  type ReducersMapObject,
  type StoreEnhancer,
  type ThunkAction,
} from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { AppProvider, createApp, Modulist, type App } from "redux-modulist";
import type { AdoptedStore, DefaultEnhancers, DefaultMiddlewares } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";

const user = createSlice({ name: "user", initialState: { name: "" }, reducers: {} });
const map = { user: user.reducer };
const Count = () => Modulist({ name: "count", model: Modulist.model({ initialState: { count: 0 } }) });

/** Stricter than `toEqualTypeOf`, which sees only so many of a function's overloads. */
declare function same<A, B>(
  a: A,
  b: B,
): (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const fromMap = createApp({ reducer: map });
same(fromMap.store, configureStore({ reducer: map })) satisfies true;

const stored = createApp({ reducer: map, preloadedState: JSON.parse("{}") });
same(stored.store, fromMap.store) satisfies true;

const root = combineReducers(map);
const fromFunction = createApp({ reducer: root, preloadedState: {} });
same(fromFunction.store, configureStore({ reducer: root, preloadedState: {} })) satisfies true;

const slices = combineSlices(user).withLazyLoadedSlices<{ late: number }>();
const fromSlices = createApp({ reducer: slices });
const ofSlices = configureStore({ reducer: slices });
same(fromSlices.store, ofSlices) satisfies true;
expectTypeOf(fromSlices.store.getState().late).toEqualTypeOf<number | undefined>();

// An older app: its state is an interface, and its actions are a union.
interface State {
  visits: number;
}
declare function byHand(state: State | undefined, action: Action<"visit"> | Action<"leave">): State;
const older = createApp({ reducer: byHand, preloadedState: { visits: 1 } });
same(older.store, configureStore({ reducer: byHand, preloadedState: { visits: 1 } })) satisfies true;

// What middleware and enhancers add.
declare const promises: Middleware<<T>(promise: Promise<T>) => Promise<T>>;
declare const injector: StoreEnhancer<{ inject: (key: string) => void }, { injected: string[] }>;
const { middleware: listener } = createListenerMiddleware();
const extended = createApp({
  reducer: root,
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: 1 } })
      .prepend(listener)
      .concat(promises),
  enhancers: (getDefault) => getDefault().concat(injector),
});
const original = configureStore({
  reducer: root,
  middleware: (getDefault) =>
    getDefault({ thunk: { extraArgument: 1 } })
      .prepend(listener)
      .concat(promises),
  enhancers: (getDefault) => getDefault().concat(injector),
});
same(extended.store, original) satisfies true;
expectTypeOf(extended.store.dispatch(Promise.resolve(1))).resolves.toBeNumber();
expectTypeOf(extended.store.getState().injected).toEqualTypeOf<string[]>();

declare const forOtherState: ThunkAction<void, { other: 1 }, undefined, Action>;
// @ts-expect-error -- the store has no such state
fromMap.store.dispatch(forOtherState);

const noThunks = createApp({ reducer: map, middleware: () => new Tuple(promises) });
same(noThunks.store, configureStore({ reducer: map, middleware: () => new Tuple(promises) })) satisfies true;
// @ts-expect-error -- there is no thunk middleware
noThunks.store.dispatch(() => 1);

// With modules, the state and the extensions stay, and a thunk or the preloaded state may know of more.
const grown = createApp({
  reducer: root,
  middleware: (getDefault) => getDefault().concat(promises),
  enhancers: (getDefault) => getDefault().concat(injector),
  preloadedState: { count: { count: 1 } },
  modules: [Count],
});
same(grown.store.getState(), original.getState()) satisfies true;
expectTypeOf(grown.store.dispatch(Promise.resolve(1))).resolves.toBeNumber();
grown.store.dispatch(forOtherState);
grown.store.inject("key");
const olderGrown = createApp({ reducer: byHand, modules: [Count] });
expectTypeOf(olderGrown.store.getState()).toEqualTypeOf<State>();

// Type arguments are the state, the middleware and the enhancers.
createApp<{ user: { name: string } }, Tuple<[Middleware]>>({
  reducer: map,
  middleware: () => new Tuple(listener),
});

// A function of the app's own may make stores of any state, and may name their type.
export const stateFrom = <S,>(reducer: ReducersMapObject<S>): S => createApp({ reducer }).store.getState();
type Mapped = { user: { name: string } };
export const named: AdoptedStore<Mapped, DefaultEnhancers<DefaultMiddlewares<Mapped>>> = fromMap.store;

// Each is an app.
export const apps: App[] = [fromMap, fromFunction, fromSlices, extended, noThunks, grown];
export const pages = [older, olderGrown, extended, noThunks].map((app) => (
  <AppProvider app={app}>
    <Inspector app={app} />
  </AppProvider>
));
