import { createAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleWith } from "redux-modulist";
import type { Address, Card, Order } from "../../services/model.js";

type Progress =
  | { step: "editing" }
  | { step: "paying"; attempt: number }
  | { step: "failed"; problem: string }
  | { step: "done" };

interface CheckoutState {
  /** The form is state, so it is still filled in when the customer comes back to it. */
  address: Address;
  card: Card;
  progress: Progress;
  /** Names an order from its first attempt until it is confirmed. It is stored, so a reload cannot place it twice. */
  orderKey: string | null;
  /** The last order that was confirmed. */
  order: Order | null;
}

const initialState: CheckoutState = {
  address: { name: "", street: "", city: "", postcode: "" },
  card: "approved",
  progress: { step: "editing" },
  orderKey: null,
  order: null,
};

export const model = Modulist.model({
  initialState,
  reducers: {
    /** A new visit forgets how the last one ended, but a payment that is under way goes on. */
    open(state) {
      if (state.progress.step !== "paying") state.progress = initialState.progress;
    },
  },
});

export const actions = Modulist.actions(["SUBMIT"], (types) => ({
  submit: createAction<{ address: Address; card: Card }>(types.SUBMIT),
}));

export type CheckoutModule = ModuleWith<typeof model | typeof actions>;
