import { createSlice, type PayloadAction, type SerializedError } from "@reduxjs/toolkit";
import { expectTypeOf } from "expect-type";
import { createApp, effect, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { sliceOf } from "redux-modulist/testing";

interface Row {
  id: string;
  title: string;
}
type Fields = { title?: string };
declare const send: (row: Row) => Promise<{ ok: true; id: number } | { ok: false; fields: Fields }>;

const Rows = () =>
  Modulist({
    name: "rows",
    model: Modulist.model({
      initialState: { rows: [] as Row[], fields: {} as Fields, last: 0 },
      reducers: { shown: (state, { payload }: PayloadAction<Row>) => void state.rows.push(payload) },
      effects: {
        save: effect(
          async (row: Row, { rejectWithValue }) => {
            const answer = await send(row);
            return answer.ok ? answer.id : rejectWithValue(answer.fields);
          },
          {
            overlap: "queue",
            key: (row) => row.id,
            debounce: 300,
            pending(state, { meta }) {
              expectTypeOf(meta.arg).toEqualTypeOf<Row>();
              state.rows.push(meta.arg);
            },
            fulfilled(state, { payload }) {
              expectTypeOf(payload).toEqualTypeOf<number>();
              state.last = payload;
            },
            rejected(state, { payload, error }) {
              if (error) expectTypeOf(payload).toEqualTypeOf<SerializedError>();
              else state.fields = payload;
            },
          },
        ),
        merged: effect(async (last: number) => ({ last }), { pending: (state) => void state.rows.pop() }),
        bare: async (last: number, { rejectWithValue }) => (last ? { last } : rejectWithValue("none")),
        calls: effect((_: void, { actions, dispatch }) => {
          // @ts-expect-error The payload is a row.
          dispatch(actions.shown(42));
        }),
      },
    }),
  });

const { actions } = createApp({ modules: [Rows] }).bind(Rows);
expectTypeOf(actions.save({ id: "", title: "" })).toEqualTypeOf<Promise<number | undefined>>();
expectTypeOf(actions.bare(1)).toEqualTypeOf<Promise<{ last: number } | undefined>>();

Modulist.model({
  initialState: { last: 0 },
  // @ts-expect-error With no `fulfilled`, the result is merged.
  effects: { wrong: effect(async () => ({ last: "text" }), { pending() {} }) },
});

const slice = sliceOf(Rows);
const next = slice.reducer(undefined, slice.actions.save.fulfilled(1, "id", { id: "", title: "" }));
expectTypeOf(slice.selectors.last(next)).toEqualTypeOf<number>();

// A root type outlives the move of a slice to `modules`.
const count = createSlice({ name: "count", initialState: 0, reducers: {} });
interface RootState {
  count: number;
  rows: ReturnType<typeof slice.getInitialState>;
}
const moved = createApp<RootState>({ reducer: { count: count.reducer }, modules: [Rows] });
expectTypeOf(moved.store.getState().rows.last).toEqualTypeOf<number>();
// @ts-expect-error The reducer is not that of this key.
createApp<RootState>({ reducer: { rows: count.reducer }, modules: [Rows] });

const model = Modulist.model({
  initialState: { user: null as { name: string; token: string } | null, list: [1] },
});
Modulist({ name: "a", model, persist: { pick: ["user.name", "list"], omit: ["user.token"], maxAge: 1 } }, [
  persist,
]);
// @ts-expect-error There is no such path.
Modulist({ name: "a", model, persist: { pick: ["user.typo"] } }, [persist]);
