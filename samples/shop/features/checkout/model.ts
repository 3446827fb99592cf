import { createAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleWith } from "redux-modulist";
import type { Address, Card, Order } from "../../services/model.js";

type Progress =
  | { step: "editing" }
  | { step: "paying"; attempt: number }
  | { step: "failed"; problem: string }
  | { step: "done"; order: Order };

const initialState: { progress: Progress } = { progress: { step: "editing" } };

export const model = Modulist.model({
  initialState,
  reducers: {
    /** A new visit forgets how the last one ended, but a payment that is under way goes on. */
    open: (state) => (state.progress.step === "paying" ? state : initialState),
  },
});

export const actions = Modulist.actions(["SUBMIT"], (types) => ({
  submit: createAction<{ address: Address; card: Card }>(types.SUBMIT),
}));

export type CheckoutModule = ModuleWith<typeof model | typeof actions>;
