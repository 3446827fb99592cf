// The app that every tool is given.
import { createLogic } from "redux-logic";
import { Modulist, inject, token } from "redux-modulist";
import { logic } from "redux-modulist/logic";
import { sagas } from "redux-modulist/saga";
import { delay, put, select, takeLatest } from "redux-saga/effects";

export const Api = token<{ list(): Promise<string[]> }>("Api");
export const api = { list: () => Promise.resolve(["tea", "milk"]) };

export const Todos = inject([Api], (api) =>
  Modulist({
    name: "shop.todos",
    model: Modulist.model({
      initialState: { items: [] as string[] },
      effects: { fetchAll: async () => ({ items: await api.list() }) },
    }),
  }),
);

/** Answers a query after `pause` milliseconds. */
export const Search = () =>
  Modulist(
    {
      name: "search",
      model: Modulist.model({ initialState: { query: "", pause: 1, result: "" } }),
      *sagas({ actions, selectors }) {
        yield takeLatest(actions.setQuery, function* ({ payload }): Generator {
          yield delay((yield select(selectors.pause)) as number);
          yield put(actions.setResult(`Found ${payload}`));
        });
      },
    },
    [sagas],
  );

export const Form = () =>
  Modulist(
    {
      name: "form",
      model: Modulist.model({ initialState: { text: "", saved: false } }),
      logic: ({ actions }) => [
        createLogic({ type: actions.types.setText, process: () => actions.setSaved(true) }),
      ],
    },
    [logic],
  );
