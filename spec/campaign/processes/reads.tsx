import { setTimeout as nextTask } from "node:timers/promises";
import "global-jsdom/register";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { AppProvider, createApp, Modulist, useValues, watchers } from "redux-modulist";

const modules = Array.from({ length: 50 }, (_, at) => () => {
  const model = Modulist.model({ initialState: { n: 0 } });
  return Modulist({ name: `m${at}`, model, watchers: ({ selectors }) => ({ n: [selectors.n, () => {}] }) }, [
    watchers,
  ]);
});
const app = createApp({ modules });
await app.start();

const Row = ({ module }) => useValues(module).n;
const page = document.createElement("div");
const rows = modules.map((factory, at) => <Row key={at} module={app.get(factory)} />);
flushSync(() => createRoot(page).render(<AppProvider app={app}>{rows}</AppProvider>));
await nextTask();

// Each component and watcher last reads a state of its own.
const states = modules.map((factory) => {
  flushSync(() => app.bind(factory).actions.setN(1));
  return new WeakRef(app.store.getState());
});
await nextTask();
globalThis.gc();
console.log(
  JSON.stringify({ shown: page.textContent, retained: states.filter((each) => each.deref()).length }),
);
await app.dispose();
