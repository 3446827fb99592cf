import { setTimeout as nextTask } from "node:timers/promises";
import "global-jsdom/register";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { AppProvider, createApp, Modulist, useValues } from "redux-modulist";

const Counter = () =>
  Modulist({
    name: "counter",
    model: Modulist.model({ initialState: { n: 1 }, selectors: { plus: (state, { by }) => state.n + by } }),
  });
const app = createApp({ modules: [Counter] });
await app.start();

// Each render calls the selector with an object of its own, and the store never changes.
const given = [];
function Row({ by }) {
  const argument = { by };
  given.push(new WeakRef(argument));
  return useValues(app.get(Counter)).plus(argument);
}
const page = document.createElement("div");
const root = createRoot(page);
for (let by = 0; by < 100; by++) {
  flushSync(() => root.render(<AppProvider app={app} children={<Row by={by} />} />));
}
await nextTask();
globalThis.gc();
console.log(
  JSON.stringify({ shown: page.textContent, retained: given.filter((each) => each.deref()).length }),
);
await app.dispose();
