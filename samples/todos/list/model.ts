import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type InstanceOf } from "redux-modulist";
import type { Adder } from "../adder/index.js";
import type { Todo } from "./todo.js";

interface ListState {
  items: Todo[];
  /** What went wrong with its storage. */
  problem: string | null;
}

const initialState: ListState = { items: [], problem: null };

export const createModel = (adder: InstanceOf<typeof Adder>) =>
  Modulist.model({
    initialState,
    reducers: {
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
