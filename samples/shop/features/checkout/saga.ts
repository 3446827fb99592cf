import { nanoid } from "@reduxjs/toolkit";
import { call, delay, put, select, takeLeading, type Effect } from "redux-saga/effects";
import { ApiError, type ShopApi } from "../../services/api.js";
import { refOf, type OrderRequest } from "../../services/model.js";
import type { CartModule } from "../cart/model.js";
import type { CheckoutModule } from "./model.js";

export const ATTEMPTS = 3;
const PAUSE = 400;

// TypeScript cannot type what a `yield` gives back, but it can type `yield*`.
function* awaited<T>(work: () => Promise<T>): Generator<Effect, T, T> {
  return yield call(work);
}
function* selected<T>(selector: (root: unknown) => T): Generator<Effect, T, T> {
  return yield select(selector);
}

const mayPass = ({ status }: ApiError): boolean => status === 0 || status >= 500;

export function* checkoutSaga({ actions }: CheckoutModule, cart: CartModule, api: ShopApi) {
  // An answer may be lost after the order was placed. The key lasts until one arrives, so nobody pays twice.
  let key = nanoid();

  function* placeWithRetries(request: OrderRequest) {
    for (let attempt = 1; ; attempt++) {
      yield put(actions.setProgress({ step: "paying", attempt }));
      try {
        return yield* awaited(() => api.placeOrder(request));
      } catch (error) {
        if (attempt === ATTEMPTS || !(error instanceof ApiError && mayPass(error))) throw error;
      }
      yield delay(PAUSE * attempt);
    }
  }

  // While one order is under way, a second press of the button does nothing.
  yield takeLeading(actions.submit, function* ({ payload }) {
    const lines = yield* selected(cart.selectors.lines);
    try {
      const order = yield* placeWithRetries({ ...payload, key, lines: lines.map(refOf) });
      key = nanoid();
      yield put(actions.setProgress({ step: "done", order }));
      yield put(cart.actions.clear());
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      yield put(actions.setProgress({ step: "failed", problem: error.message }));
    }
  });
}
