import { nanoid, type PayloadAction } from "@reduxjs/toolkit";
import { inject, Modulist } from "redux-modulist";
import { Toast } from "./Toast.js";

const initialState: { latest: { id: string; text: string } | null } = { latest: null };

/** A short message at the foot of the window. */
export const Notices = inject([], () =>
  Modulist({
    name: "notices",
    model: Modulist.model({
      initialState,
      reducers: {
        show: {
          prepare: (text: string) => ({ payload: { id: nanoid(), text } }),
          reducer: (_state, { payload }: PayloadAction<{ id: string; text: string }>) => ({
            latest: payload,
          }),
        },
        dismiss: () => initialState,
      },
    }),
    views: Toast,
  }),
);
