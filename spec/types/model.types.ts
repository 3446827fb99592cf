import { configureStore, createAction, type PayloadAction, type SerializedError } from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { Map as ImmutableMap, Record as ImmutableRecord } from "immutable";
import { take } from "redux-saga/effects";
import { Modulist, type AppDispatch, type EffectState, type StateOf } from "redux-modulist";

declare const dispatch: AppDispatch;
declare const list: (page?: number) => Promise<string[]>;
const added = createAction<string>("added");

interface Todos {
  items: string[];
  phase: "idle" | "done";
  range: [number, number];
  _cursor: number;
}
const initialState: Todos = { items: [], phase: "idle", range: [0, 0], _cursor: 0 };

const todos = Modulist({
  name: "todos",
  model: Modulist.model({
    initialState,
    reducers: {
      cleared(state) {
        state.items = [];
      },
      finished: (state) => ({ ...state, phase: "done" }),
      removed(state, action: PayloadAction<number>) {
        state.items.splice(action.payload, 1);
      },
      joined: {
        prepare: (first: string, second: string) => ({ payload: first + second }),
        reducer(state, action: PayloadAction<string>) {
          state.items.push(action.payload);
        },
      },
      setRange(state, action: PayloadAction<number>) {
        state.range = [0, action.payload];
      },
    },
    extraReducers: (on) =>
      on.addCase(added, (state, { payload }) => {
        state.items.push(payload);
      }),
    effects: {
      fetchAll: async () => ({ items: await list(), phase: "done" }),
      fetchPage: async (page: number, { state }) => ({ items: [...state.items, ...(await list(page))] }),
      fetchSome: async (page = 1) => ({ items: await list(page) }),
      widen: () => ({ range: [0, 9] }),
      count: (_, { state }) => (state.items.length > 0 ? { _cursor: state.items.length } : undefined),
      clear(_, { actions, dispatch, signal }) {
        if (!signal.aborted) dispatch(actions.removed(0));
        dispatch(actions.setPhase("idle"));
      },
    },
  }),
});

expectTypeOf<StateOf<typeof todos>>().toEqualTypeOf<Todos>();
expectTypeOf<keyof typeof todos.selectors>().toEqualTypeOf<"items" | "phase" | "range" | "effect">();
expectTypeOf(todos.selectors.items({})).toEqualTypeOf<string[]>();
expectTypeOf(todos.actions.types.cleared).toEqualTypeOf<string>();
expectTypeOf(todos.actions.types.setItems).toEqualTypeOf<string>();
expectTypeOf(todos.actions.joined("a", "b").payload).toEqualTypeOf<string>();
expectTypeOf(todos.actions.setRange).parameter(0).toEqualTypeOf<number>();
todos.actions.cleared();
// @ts-expect-error The setter takes the key's type.
todos.actions.setPhase("late");
// @ts-expect-error A private key has no setter.
expectTypeOf(todos.actions.set_cursor);

// Effects are thunks in any store.
expectTypeOf(dispatch(todos.actions.fetchPage(1))).toEqualTypeOf<Promise<{ items: string[] } | undefined>>();
expectTypeOf(configureStore({ reducer: todos.reducer }).dispatch(todos.actions.count())).toEqualTypeOf<
  Promise<{ _cursor: number } | undefined>
>();
todos.actions.fetchAll();
todos.actions.fetchSome();
todos.actions.fetchSome(2);
todos.actions.clear();
// @ts-expect-error The page is required.
todos.actions.fetchPage();
expectTypeOf(todos.selectors.effect({}, "fetchAll")).toEqualTypeOf<EffectState>();
// @ts-expect-error There is no such effect.
todos.selectors.effect({}, "cleared");

take(todos.actions.fetchAll.pending);
take(todos.actions.fetchAll.fulfilled);
Modulist.model({
  initialState: () => ({ log: [] as string[] }),
  extraReducers: (on) =>
    on
      .addCase(todos.actions.fetchPage.pending, () => undefined)
      .addCase(todos.actions.fetchPage.fulfilled, (state, { payload }) => {
        state.log = payload.items;
      })
      .addCase(todos.actions.fetchPage.rejected, (_, { payload }) => {
        expectTypeOf(payload).toEqualTypeOf<SerializedError>();
      }),
});

// @ts-expect-error The value has the wrong type.
Modulist.model({ initialState, effects: { load: () => ({ items: 1 }) } });
// @ts-expect-error The literal is not one of the state's.
Modulist.model({ initialState, effects: { load: () => ({ phase: "late" }) } });
// @ts-expect-error One of the keys is not in the state.
Modulist.model({ initialState, effects: { load: async () => ({ items: await list(), itms: [] }) } });
// @ts-expect-error The same holds when the effect reads its context.
Modulist.model({ initialState, effects: { load: (_, { state }) => ({ ...state, itms: [] }) } });

// Other states get no selectors or setters, and an effect returns the whole of them.
export const total = Modulist({
  name: "total",
  model: Modulist.model({
    initialState: 0,
    reducers: { bump: (state) => state + 1 },
    effects: { double: (_, { state }) => state * 2, zero: () => 0 },
  }),
});
expectTypeOf<StateOf<typeof total>>().toEqualTypeOf<number>();
expectTypeOf<keyof typeof total.actions>().toEqualTypeOf<"bump" | "double" | "zero" | "types">();
// @ts-expect-error The result is the whole state.
Modulist.model({ initialState: 0, effects: { load: () => "1" } });

export const array = Modulist({ name: "array", model: Modulist.model({ initialState: [] as string[] }) });
export const map = Modulist({
  name: "map",
  model: Modulist.model({ initialState: ImmutableMap<string, number>() }),
});
export const record = Modulist({
  name: "record",
  model: Modulist.model({ initialState: ImmutableRecord({ a: 1 })() }),
});
expectTypeOf<
  keyof typeof array.selectors | keyof typeof map.selectors | keyof typeof record.selectors
>().toBeNever();

// What the user declares wins over what is generated.
const named = Modulist({
  name: "named",
  model: Modulist.model({ initialState: { title: "", open: false } }),
  actions: Modulist.actions(["TITLE"], (types) => ({ setTitle: createAction<number>(types.TITLE) })),
  selectors: (moduleState) => ({ title: (root) => moduleState(root).title.length }),
});
expectTypeOf(named.selectors.title({})).toEqualTypeOf<number>();
expectTypeOf(named.selectors.open({})).toEqualTypeOf<boolean>();
expectTypeOf(named.actions.setTitle(1).payload).toEqualTypeOf<number>();

// An effect may return keys that are not known, and literals at any depth.
Modulist.model({
  initialState: { name: "", city: "" },
  effects: {
    edit: ({ field, text }: { field: "name" | "city"; text: string }) => ({ [field]: text }),
    load: async () => (await fetch("/form")).json(),
  },
});
const byId: Record<string, number> = {};
Modulist.model({ initialState: byId, effects: { zero: (id: string) => ({ [id]: 0 }) } });
// @ts-expect-error The value of a computed key is still checked.
Modulist.model({ initialState: byId, effects: { zero: (id: string) => ({ [id]: "0" }) } });

interface Job {
  steps: { id: number; phase: "idle" | "done" }[];
  outcome: { ok: true; size: number } | { ok: false };
}
declare const job: Job;
Modulist.model({
  initialState: job,
  effects: {
    finish: (_, { state }) => ({ steps: state.steps.map((step) => ({ ...step, phase: "done" })) }),
    succeed: () => ({ outcome: { ok: true, size: 1 } }),
    fail: () => ({ outcome: { ok: false } }),
  },
});

// An optional key may be missing from the initial state, which then has no selector or setter for it.
const sparse: { note?: string; error: string | undefined } = { error: undefined };
export const draft = Modulist({ name: "draft", model: Modulist.model({ initialState: sparse }) });
expectTypeOf<keyof typeof draft.selectors>().toEqualTypeOf<"error">();
expectTypeOf<keyof typeof draft.actions>().toEqualTypeOf<"setError" | "types">();

// The selector of effects takes the place of that of a key called "effect".
const filter = Modulist({
  name: "filter",
  model: Modulist.model({ initialState: { effect: "blur" }, effects: { clear: () => ({ effect: "" }) } }),
});
expectTypeOf(filter.selectors.effect).toEqualTypeOf<(root: unknown, name: "clear") => EffectState>();
