import type { PayloadAction } from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { Map as ImmutableMap } from "immutable";
import {
  effect,
  Modulist,
  type App,
  type AppDispatch,
  type EffectContext,
  type EffectState,
} from "redux-modulist";

interface Row {
  id: number;
  text: string;
}
interface Rows {
  rows: Row[];
  phase: "idle" | "done";
}
declare const dispatch: AppDispatch;
declare const save: (row: Row) => Promise<Row>;
const initialState: Rows = { rows: [], phase: "idle" };

const rows = Modulist({
  name: "rows",
  model: Modulist.model({
    initialState,
    reducers: {
      added(state, { payload }: PayloadAction<Row>) {
        state.rows.push(payload);
      },
    },
    effects: {
      save: effect(
        async (row: Row) => {
          const saved = await save(row);
          return (state) => void state.rows.push(saved);
        },
        { overlap: "all", key: (row) => row.id },
      ),
      finish: effect(async () => ({ phase: "done" }), { overlap: "first" }),
      page: effect(async (page: number | undefined) => ({ rows: [{ id: page ?? 1, text: "" }] })),
      add: effect(
        async (row: Row, { state, actions, dispatch, app }) => {
          expectTypeOf(state).toEqualTypeOf<Rows>();
          expectTypeOf(app).toEqualTypeOf<App | undefined>();
          dispatch(actions.added(row));
          await dispatch(actions.save(row));
          // @ts-expect-error There is no such action.
          dispatch(actions.missing());
        },
        { overlap: "queue" },
      ),
      clear: effect(async (_, { state }) => ({ rows: state.rows.slice(1) })),
      bare: async (row: Row) => (state) => {
        expectTypeOf(state.rows).toExtend<Row[]>();
        state.rows.push(row);
      },
      part: () => (state) => ({ rows: state.rows.slice(1), phase: "done" }),
      chain: (_, { actions, dispatch }) => void dispatch(actions.finish()),
    },
  }),
});

expectTypeOf(rows.actions.save).parameters.toEqualTypeOf<[arg: Row]>();
expectTypeOf(dispatch(rows.actions.save({ id: 1, text: "" }))).toEqualTypeOf<
  Promise<Partial<Rows> | undefined>
>();
expectTypeOf(dispatch(rows.actions.finish())).toEqualTypeOf<Promise<{ phase: "done" } | undefined>>();
expectTypeOf(rows.actions.bare.fulfilled({}).payload).toEqualTypeOf<Partial<Rows>>();
expectTypeOf(rows.actions.bare.fulfilled({}).meta?.key).toEqualTypeOf<string | undefined>();
rows.actions.page();
rows.actions.page(2);
rows.actions.clear();
// @ts-expect-error The row is required.
rows.actions.save();
expectTypeOf(rows.selectors.effect({}, "save", 1)).toEqualTypeOf<EffectState>();
// @ts-expect-error There is no such effect.
rows.selectors.effect({}, "added", 1);

// An initial state that is written inline types the effects too.
const inline = Modulist.model({
  initialState: { log: [] as string[] },
  effects: {
    note: effect(async (text: string) => (state) => void state.log.push(text), { overlap: "all" }),
    later: effect(async (text = "") => ({ log: [text] })),
  },
});
Modulist({ name: "inline", model: inline }).actions.later("a");
Modulist({ name: "inline", model: inline }).actions.later();

// @ts-expect-error There is no such overlap.
Modulist.model({ initialState, effects: { load: effect(() => {}, { overlap: "last" }) } });
// @ts-expect-error A key is a string or a number.
Modulist.model({ initialState, effects: { load: effect((_: Row) => {}, { key: (row) => row }) } });
// @ts-expect-error The value has the wrong type.
Modulist.model({ initialState, effects: { load: effect(async () => ({ rows: 1 })) } });
// @ts-expect-error One of the keys is not in the state.
Modulist.model({ initialState, effects: { load: effect(async () => ({ rows: [], rws: [] })) } });
// @ts-expect-error The draft has no such key.
Modulist.model({ initialState, effects: { load: effect(async () => (state) => void state.rws) } });
// @ts-expect-error A function that edits the draft returns nothing.
Modulist.model({ initialState, effects: { load: (row: Row) => (state) => state.rows.push(row) } });

// Other states are returned whole.
Modulist.model({ initialState: 0, effects: { bump: effect(async () => (count) => count + 1) } });
Modulist.model({
  initialState: ImmutableMap<string, number>(),
  effects: { zero: effect(async (id: string) => (map) => map.set(id, 0), { key: (id) => id }) },
});

// In a file of its own, an effect names its state.
const remove = effect(
  async (id: number, _: EffectContext<Rows>) => (state) => {
    state.rows = state.rows.filter((row) => row.id !== id);
  },
  { overlap: "all" },
);
Modulist({ name: "apart", model: Modulist.model({ initialState, effects: { remove } }) }).actions.remove(1);

// An effect that needs nothing from its context is known exactly to the others.
Modulist.model({
  initialState,
  effects: {
    load: async (row: Row) => ({ rows: [await save(row)] }),
    append: async (row: Row) => {
      const saved = await save(row);
      return (state) => {
        expectTypeOf(state.phase).toEqualTypeOf<"idle" | "done">();
        state.rows.push(saved);
      };
    },
    async both(row: Row, { actions, dispatch }) {
      expectTypeOf(await dispatch(actions.load(row))).toEqualTypeOf<{ rows: [Row] } | undefined>();
      await dispatch(actions.append(row));
      // @ts-expect-error It takes a row.
      await dispatch(actions.load(1));
    },
  },
});
