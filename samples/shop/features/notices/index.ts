import { nanoid, type PayloadAction } from "@reduxjs/toolkit";
import { inject, Modulist } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { Toast, Warnings } from "./views.js";

interface Message {
  id: string;
  text: string;
}

const initialState: { latest: Message | null; warnings: string[] } = { latest: null, warnings: [] };

/** `show` gives good news for a moment. `warn` gives bad news, which stays, also over a reload, until it is dismissed. */
export const Notices = inject([], () =>
  Modulist(
    {
      name: "notices",
      model: Modulist.model({
        initialState,
        reducers: {
          show: {
            prepare: (text: string) => ({ payload: { id: nanoid(), text } }),
            reducer(state, { payload }: PayloadAction<Message>) {
              state.latest = payload;
            },
          },
          warn({ warnings }, { payload }: PayloadAction<string>) {
            if (!warnings.includes(payload)) warnings.push(payload);
          },
        },
      }),
      persist: { pick: ["warnings"] },
      views: { Toast, Warnings },
    },
    [persist],
  ),
);
