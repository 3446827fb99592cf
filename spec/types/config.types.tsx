import { configureStore, createAction, createSelector, type PayloadAction } from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { useSelector } from "react-redux";
import { select } from "redux-saga/effects";
import {
  inject,
  Modulist,
  token,
  type AnyModule,
  type App,
  type InstanceOf,
  type StateOf,
} from "redux-modulist";

declare const app: App;

// A name alone is a module.
const bare = Modulist({ name: "bare" });
expectTypeOf(bare).toExtend<AnyModule<undefined, "bare">>();
expectTypeOf(bare.view).toEqualTypeOf<undefined>();
expectTypeOf<keyof typeof bare.actions>().toEqualTypeOf<"types">();
expectTypeOf<keyof typeof bare.selectors>().toBeNever();

// A creator with no payload is called with none.
const events = Modulist({
  name: "events",
  actions: Modulist.actions(["PING"], (types) => ({ ping: createAction(types.PING) })),
});
expectTypeOf(events.actions.ping().payload).toBeUndefined();

// Each inline declaration is typed by those above it.
const Counter = () =>
  Modulist({
    name: "counter",
    actions: {
      module: Modulist.actions(["ADD", "CLEAR"], (types) => ({
        add: createAction<number>(types.ADD),
        clear: () => ({ type: types.CLEAR }),
      })),
    },
    reducers: {
      module: (state = { count: 0 }, action, { actions }) =>
        actions.add.match(action) ? { count: state.count + action.payload } : state,
    },
    selectors: {
      module: (moduleState) => ({
        count: (root) => moduleState(root).count,
        times: (root, factor: number) => moduleState(root).count * factor,
        label: createSelector([moduleState], (state) => String(state.count)),
      }),
    },
    lifecycle: (Module) => ({
      init: ({ dispatch, getState }) => dispatch(Module.actions.add(Module.selectors.count(getState()))),
    }),
    views: {
      module: function CounterView({ Module }) {
        expectTypeOf(useSelector(Module.selectors.count)).toEqualTypeOf<number>();
        return <p>{Module.actions.types.ADD}</p>;
      },
    },
  });

const counter = Counter();
expectTypeOf<StateOf<typeof counter>>().toEqualTypeOf<{ count: number }>();
expectTypeOf(counter.actions.types).toEqualTypeOf<{ readonly ADD: string; readonly CLEAR: string }>();
expectTypeOf(counter.actions.add(1).payload).toEqualTypeOf<number>();
expectTypeOf(counter.selectors.times(app.store.getState(), 2)).toEqualTypeOf<number>();
export const useLabel = () => useSelector((root) => counter.selectors.label(root));
expectTypeOf(useLabel).returns.toEqualTypeOf<string>();
expectTypeOf(createSelector([counter.selectors.count], (count) => [count])({})).toEqualTypeOf<number[]>();
expectTypeOf(app.bind(Counter).values.count).toEqualTypeOf<number>();
const Pages = () =>
  Modulist({ name: "pages", selectors: () => ({ from: (_root, first?: number) => [first ?? 0] }) });
expectTypeOf(app.bind(Pages).values.from).toEqualTypeOf<number[] | ((first?: number) => number[])>();
select(counter.selectors.times, 2);
configureStore({ reducer: { counter: counter.reducer } });
<counter.view />;
// @ts-expect-error The payload is a number.
counter.actions.add("1");
// @ts-expect-error The factor is a number.
counter.selectors.times({}, "2");

// Dependencies are typed without annotations, and their entries nest.
const Api = token<{ step: number }>("Api");
export const Panel = inject([Counter, Api], (counter, api) =>
  Modulist({
    name: "panel",
    actions: { counter: counter.actions },
    reducers: { counter: counter.reducer, module: (state = 0) => state + api.step },
    selectors: { counter: counter.selectors, module: (moduleState) => ({ total: moduleState }) },
    views: {
      counter: counter.view,
      module: ({ Module }) => {
        expectTypeOf(Module.selectors.counter.count({})).toEqualTypeOf<number>();
        return <Module.views.counter />;
      },
    },
  }),
);

declare const panel: InstanceOf<typeof Panel>;
expectTypeOf(panel.actions.counter).toEqualTypeOf(counter.actions);
expectTypeOf(panel.selectors.total({})).toEqualTypeOf<number>();
<panel.views.counter />;

// An entry may be undefined.
declare const maybe: typeof counter | undefined;
const host = Modulist({
  name: "host",
  actions: { counter: maybe?.actions },
  reducers: { counter: maybe?.reducer },
  selectors: { counter: maybe?.selectors },
  views: { counter: maybe?.view },
});
expectTypeOf(host.actions.counter).toEqualTypeOf<typeof counter.actions | undefined>();
expectTypeOf(host.views.counter).toEqualTypeOf<typeof counter.view | undefined>();
expectTypeOf(host.view).toEqualTypeOf<undefined>();

// A declaration may stand alone, and its parameters may be annotated.
interface Filter {
  show: "all" | "done";
}
const filter = Modulist({
  name: "filter",
  actions: Modulist.actions(["SHOW"], (types) => ({ show: createAction<Filter["show"]>(types.SHOW) })),
  reducers: (state: Filter = { show: "all" }, action: PayloadAction<boolean>) =>
    action.payload ? { show: "done" } : state,
  selectors: (moduleState) => ({ show: (root) => moduleState(root).show }),
  views: ({ Module }) => Module.selectors.show({}),
});
expectTypeOf(filter.selectors.show({})).toEqualTypeOf<"all" | "done">();

// The order of the keys does not change the result.
const reversed = Modulist({
  name: "reversed",
  views: ({ Module }) => Module.name,
  selectors: (moduleState) => ({ value: (root) => moduleState(root) }),
  model: Modulist.model({ initialState: 0 }),
});
expectTypeOf(reversed.selectors.value({})).toEqualTypeOf<number>();

// Wrapped declarations work inline too.
const wrapped = Modulist({
  name: "wrapped",
  reducers: Modulist.reducer((state = 0) => state + 1, ["tick", counter.actions.add]),
  selectors: (moduleState) => ({ ticks: (root) => moduleState(root) }),
});
expectTypeOf(wrapped.selectors.ticks({})).toEqualTypeOf<number>();

const wrappedSelectors = Modulist({
  name: "wrapped",
  model: Modulist.model({ initialState: { step: 1 } }),
  selectors: {
    module: Modulist.selectors((moduleState) => ({ next: (root) => moduleState(root).step + 1 })),
  },
});
expectTypeOf(wrappedSelectors.selectors.next({})).toEqualTypeOf<number>();

// @ts-expect-error The name is missing.
Modulist({});
// @ts-expect-error The key is `reducers`.
Modulist({ name: "a", reducer: (state = 0) => state });
// @ts-expect-error Actions need `Modulist.actions`.
Modulist({ name: "a", actions: { module: { add: () => ({ type: "add" }) } } });
// @ts-expect-error A reducer returns its state.
Modulist({ name: "a", reducers: (state = 0) => String(state) });
// @ts-expect-error A selector is a function.
Modulist({ name: "a", selectors: () => ({ count: 1 }) });
// @ts-expect-error A view is a component.
Modulist({ name: "a", views: { module: <p /> } });
// @ts-expect-error A model takes no entries.
Modulist({ name: "a", model: { module: Modulist.model({ initialState: 0 }), counter } });
// @ts-expect-error A module has a model or an own reducer.
Modulist({ name: "a", model: Modulist.model({ initialState: 0 }), reducers: (state = 0) => state });
Modulist({ name: "a", model: Modulist.model({ initialState: 0 }), reducers: { counter: counter.reducer } });
// @ts-expect-error There is no such hook.
Modulist({ name: "a", lifecycle: () => ({ begin: () => 1 }) });
