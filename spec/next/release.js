// Run by bundledReact.next.ts, in a project that has the React to try. It prints what is loaded after each step.
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";

const { JSDOM } = createRequire(import.meta.url)(process.argv[2]);
const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator;

const { createElement: h, Suspense, version } = await import("react");
const { flushSync } = await import("react-dom");
const { createRoot } = await import("react-dom/client");
const { AppProvider, createApp, Modulist, useModule } = await import("redux-modulist");

const Page = () => Modulist({ name: "page", model: Modulist.model({ initialState: {} }) });
const Holder = () => useModule(Page).name;
const never = new Promise(() => {});
function Waiting() {
  throw never;
}

const app = createApp();
await app.start();
const root = createRoot(window.document.createElement("div"));

async function show(content) {
  flushSync(() => root.render(h(AppProvider, { app }, content)));
  await sleep(50);
  return app.has(Page);
}

const inSuspense = (sibling) => h(Suspense, null, h(Holder), sibling);
const loaded = {
  mounted: await show(h(Holder)),
  unmounted: await show(null),
  inSuspense: await show(inSuspense(null)),
  hidden: await show(inSuspense(h(Waiting))),
  unmountedWhileHidden: await show(null),
};
console.log(JSON.stringify({ version, loaded }));
root.unmount();
await app.dispose();
