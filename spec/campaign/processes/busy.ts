import { setTimeout as sleep } from "node:timers/promises";
import { inject, lazy, Modulist, own } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { delay, takeEvery } from "redux-saga/effects";

const HOUR = 3_600_000;

const Form = () => Modulist({ name: "form", model: Modulist.model({ initialState: { text: "" } }) });

/** A module that, once `keepBusy` has run, has a timer, an effect and a saga worker that last for an hour. */
export const Busy = lazy("busy", async () =>
  inject([own(Form)], () =>
    Modulist(
      {
        name: "shop.busy",
        model: Modulist.model({
          initialState: { n: 0 },
          effects: { quick: async (n) => ({ n }), slow: (_, { signal }) => sleep(HOUR, {}, { signal }) },
        }),
        lifecycle() {
          let timer;
          return { init: () => void (timer = setInterval(() => {}, HOUR)), stop: () => clearInterval(timer) };
        },
        *sagas({ actions }) {
          yield takeEvery(actions.quick.fulfilled.type, function* () {
            yield delay(HOUR);
          });
        },
      },
      [sagas],
    ),
  ),
);

export async function keepBusy(app, ref) {
  const loaded = await app.load(ref);
  app.bind(ref).actions.slow();
  await app.bind(ref).actions.quick(1);
  return loaded;
}
