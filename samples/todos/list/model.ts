import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type InstanceOf } from "redux-modulist";
import type { Adder } from "../adder/index.js";
import type { Todo } from "./todo.js";

interface ListState {
  items: Todo[];
  /** Whether storage has been read. */
  restored: boolean;
  /** Where unreadable stored text was put. */
  movedTo: string | null;
  saved: boolean;
}

const initialState: ListState = { items: [], restored: false, movedTo: null, saved: true };

export const createModel = (adder: InstanceOf<typeof Adder>) =>
  Modulist.model({
    initialState,
    reducers: {
      restore(state, { payload }: PayloadAction<{ value?: Todo[]; movedTo?: string }>) {
        state.items = payload.value ?? state.items;
        state.movedTo = payload.movedTo ?? null;
        state.restored = true;
      },
      toggle(state, { payload: id }: PayloadAction<number>) {
        for (const todo of state.items) if (todo.id === id) todo.done = !todo.done;
      },
      remove(state, { payload: id }: PayloadAction<number>) {
        state.items = state.items.filter((todo) => todo.id !== id);
      },
      clearDone(state) {
        state.items = state.items.filter((todo) => !todo.done);
      },
    },
    extraReducers: (on) =>
      on.addCase(adder.actions.submitted, (state, { payload: text }) => {
        const id = state.items.reduce((highest, todo) => Math.max(highest, todo.id), 0) + 1;
        state.items.push({ id, text, done: false });
      }),
  });
