import { nanoid } from "@reduxjs/toolkit";
import { call, delay, put, select, takeLatest, takeLeading, type Effect } from "redux-saga/effects";
import type { App } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { routes } from "redux-modulist/router";
import { ApiError, type ShopApi } from "../../services/api.js";
import { refOf, type Order, type OrderRequest } from "../../services/model.js";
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

interface Uses {
  api: ShopApi;
  app: App;
  cart: CartModule;
}

export function* checkoutSaga({ actions, selectors }: CheckoutModule, { api, app, cart }: Uses) {
  function* placeWithRetries(request: OrderRequest) {
    for (let attempt = 1; ; attempt++) {
      yield put(actions.setProgress({ step: "paying", attempt }));
      // The order's key is in storage before the request leaves.
      yield call(app.feature(persist).flush);
      try {
        return yield* awaited(() => api.placeOrder(request));
      } catch (error) {
        if (attempt === ATTEMPTS || !(error instanceof ApiError && mayPass(error))) throw error;
      }
      yield delay(PAUSE * attempt);
    }
  }

  function* confirm(order: Order) {
    // A late answer, or another tab, may have confirmed the order already.
    if (order.key === (yield* selected(selectors.orderKey))) yield put(cart.actions.deduct(order.lines));
    yield put(actions.setOrderKey(null));
    yield put(actions.setOrder(order));
    yield put(actions.setProgress({ step: "done" }));
    yield call(() => app.feature(routes).navigate("/checkout/done", { replace: true }));
  }

  // An answer may be lost after the order was placed. The customer learns of that before paying again.
  yield takeLatest(actions.open, function* () {
    const key = yield* selected(selectors.orderKey);
    if (!key) return;
    // If this fails, the key still keeps the next payment from placing a second order.
    const orders = yield* awaited(() => api.orders().catch(() => []));
    const order = orders.find((each) => each.key === key);
    if (order) yield* confirm({ ...order, isEarlier: true });
  });

  // While one order is under way, a second press of the button does nothing.
  yield takeLeading(actions.submit, function* ({ payload }) {
    const lines = yield* selected(cart.selectors.lines);
    const key = (yield* selected(selectors.orderKey)) ?? nanoid();
    yield put(actions.setOrderKey(key));
    try {
      yield* confirm(yield* placeWithRetries({ ...payload, key, lines: lines.map(refOf) }));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      yield put(actions.setProgress({ step: "failed", problem: error.message }));
    }
  });
}
