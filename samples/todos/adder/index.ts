import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, hotSwap, inject } from "redux-modulist";
import { AdderForm } from "./AdderForm.js";

/** Takes a line of text and announces it. It knows nothing of whoever listens. */
export const Adder = inject([], () =>
  Modulist({
    name: "adder",
    model: Modulist.model({
      initialState: { draft: "" },
      reducers: { submitted: (_state, _action: PayloadAction<string>) => ({ draft: "" }) },
    }),
    views: AdderForm,
  }),
);

import.meta.hot?.accept(hotSwap(import.meta.hot, { Adder }));
