import { createAction, createAsyncThunk, createSelector, type PayloadAction } from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { createApp, Modulist } from "redux-modulist";

interface Todos {
  items: string[];
  phase: "idle" | "done";
}
const initialState: Todos = { items: [], phase: "idle" };
const added = createAction<string>("added");
const load = createAsyncThunk("load", async () => ["a"]);

// The options of createSlice.
const Todos = () =>
  Modulist({
    name: "todos",
    model: Modulist.model({
      initialState,
      reducers: (create) => ({
        cleared: create.reducer((state) => void (state.items = [])),
        added: create.reducer<string>((state, { payload }) => void state.items.push(payload)),
        joined: create.preparedReducer(
          (first: string, second: string) => ({ payload: first + second }),
          (state, { payload }) => void state.items.push(payload),
        ),
      }),
      selectors: {
        count: (state) => state.items.length,
        has: (state, item: string) => state.items.includes(item),
        sorted: createSelector([(state: Todos) => state.items], (items) => [...items].sort()),
        phase: (state) => state.phase === "done",
      },
      effects: { add: (text: string, { actions, dispatch }) => void dispatch(actions.added(text)) },
    }),
  });
const todos = Todos();
todos.actions.cleared();
expectTypeOf(todos.actions.added).parameter(0).toEqualTypeOf<string>();
expectTypeOf(todos.actions.joined).parameters.toEqualTypeOf<[first: string, second: string]>();
expectTypeOf(todos.actions.types.joined).toEqualTypeOf<string>();
expectTypeOf(todos.selectors.has).toEqualTypeOf<(root: unknown, item: string) => boolean>();
const { values } = createApp({ modules: [Todos] }).bind(Todos);
expectTypeOf(values.count).toEqualTypeOf<number>();
expectTypeOf(values.sorted).toEqualTypeOf<string[]>();
expectTypeOf(values.phase).toEqualTypeOf<boolean>();
expectTypeOf(values.items).toEqualTypeOf<string[]>();
// @ts-expect-error A selector takes the model's state.
Modulist.model({ initialState, selectors: { size: (state: string) => state.length } });

// With `merge`, a case reducer may return a part of the state.
const merged = Modulist({
  name: "merged",
  model: Modulist.model({
    initialState,
    merge: true,
    reducers: {
      finished: (_) => ({ phase: "done" }),
      added: ({ items }, { payload }: PayloadAction<string>) => ({ items: [...items, payload] }),
      cleared(state) {
        state.items = [];
      },
      joined: {
        prepare: (first: string, second: string) => ({ payload: first + second }),
        reducer: (_, { payload }: PayloadAction<string>) => ({ items: [payload] }),
      },
    },
    extraReducers: (on) =>
      on
        .addCase(added, (_, { payload }) => ({ items: [payload] }))
        .addAsyncThunk(load, { fulfilled: (_, { payload }) => ({ items: payload }) })
        .addMatcher(added.match, (_, { payload }) => ({ items: [payload] }))
        .addDefaultCase(() => ({ phase: "idle" })),
  }),
});
expectTypeOf(merged.actions.added).parameter(0).toEqualTypeOf<string>();
merged.actions.finished();
merged.actions.joined("a", "b");
// @ts-expect-error Without it, a part is not enough.
Modulist.model({ initialState, reducers: { emptied: () => ({ items: [] }) } });
// @ts-expect-error The part is still checked.
Modulist.model({ initialState, merge: true, reducers: { finished: (_) => ({ phase: "late" }) } });

// Names alone give creators.
const named = Modulist({ name: "named", actions: Modulist.actions(["ADD_ITEM", "CLEAR", "signOut"]) });
expectTypeOf<keyof typeof named.actions>().toEqualTypeOf<"addItem" | "clear" | "signOut" | "types">();
expectTypeOf(named.actions.addItem({ id: 1 }).payload).toEqualTypeOf<{ id: number }>();
expectTypeOf(named.actions.types.ADD_ITEM).toEqualTypeOf<string>();
named.actions.clear();
Modulist.model({
  initialState,
  extraReducers: (on) =>
    on.addCase(named.actions.addItem, (_, { payload }) => void expectTypeOf(payload).toBeUnknown()),
});

// Creators and selectors may be grouped.
const Grouped = () =>
  Modulist({
    name: "grouped",
    model: Modulist.model({ initialState }),
    actions: Modulist.actions(["OPEN", "CLOSE"], (types) => ({
      menu: { open: createAction<number>(types.OPEN), more: { close: createAction(types.CLOSE) } },
    })),
    selectors: (moduleState) => ({
      list: {
        size: (root) => moduleState(root).items.length,
        at: (root, at: number) => moduleState(root).items[at],
      },
    }),
  });
const grouped = createApp({ modules: [Grouped] }).bind(Grouped);
expectTypeOf(grouped.actions.menu.open).parameters.toEqualTypeOf<[payload: number]>();
grouped.actions.menu.more.close();
expectTypeOf(grouped.values.list.size).toEqualTypeOf<number>();
expectTypeOf(grouped.values.list.at(0)).toEqualTypeOf<string | undefined>();
// @ts-expect-error A group holds only creators.
Modulist.actions([], () => ({ menu: { open: 1 } }));

// In a generic factory, a value may fit the state only through its constraint.
export const holder = <Item extends { id: string }>(get: () => Promise<Item>) =>
  Modulist.model({
    initialState: { item: null as { id: string } | null },
    reducers: { set: (_, { payload }: PayloadAction<Item>) => ({ item: payload }) },
    effects: { load: async () => ({ item: await get() }) },
  });
