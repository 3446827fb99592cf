import { put, select } from "redux-saga/effects";
import type { ModuleWith } from "redux-modulist";
import type { model } from "./model.js";
import type { selectors } from "./selectors.js";

export function* saga(Module: ModuleWith<typeof model | typeof selectors>) {
  yield select(Module.selectors.count);
  yield put(Module.actions.setItems([]));
}
