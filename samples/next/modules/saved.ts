import type { PayloadAction } from "@reduxjs/toolkit";
import { inject, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";

const model = Modulist.model({
  initialState: { ids: [] as string[] },
  reducers: {
    toggle(state, { payload: id }: PayloadAction<string>) {
      state.ids = state.ids.includes(id) ? state.ids.filter((each) => each !== id) : [...state.ids, id];
    },
  },
});

export const Saved = inject([], () => Modulist({ name: "saved", model, persist: {} }, [persist]));
