import { setTimeout as sleep } from "node:timers/promises";
import { act } from "@testing-library/react";
import { StrictMode } from "react";
import { createRoot, hydrateRoot } from "react-dom/client";
import { AppProvider, createApp } from "redux-modulist";
import { useDom } from "../support/dom.js";

/** `act` flushes React's work at once and in another order than a browser does, so both are tried. */
export const modes = [
  { title: "under act and StrictMode", acts: true, strict: true },
  { title: "on the real scheduler", acts: false, strict: false },
  { title: "on the real scheduler and StrictMode", acts: false, strict: true },
];

/** Call inside a `describe`. Apps and roots made through the result end with each test. */
export function useStage({ acts = false, strict = false } = {}) {
  const ends = [];
  const errors = [];
  afterEach("end the roots and apps", async () => {
    for (const end of ends.splice(0).reverse()) await step(end);
  });
  const guard = useDom();
  beforeEach(() => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = acts;
    errors.length = 0;
    // Redux Toolkit times its own checks by the clock, so a busy machine sets this off.
    guard.allowConsole(/InvariantMiddleware took \d+ms/);
  });

  async function step(work = () => {}) {
    await (acts ? act(async () => void (await work())) : work());
    await (acts ? act(() => sleep(5)) : sleep(5));
  }

  async function until(isDone) {
    for (const limit = Date.now() + 10_000; !isDone(); await step()) {
      if (Date.now() > limit)
        throw new Error(`Never true: ${isDone}\nThe page has: ${document.body.innerHTML}`);
    }
  }

  /** Waits until the page shows exactly this. What Suspense or Activity hides does not count. */
  const shows = (text) => until(() => visibleText(document.body) === text);

  async function start(options = {}) {
    const app = createApp({ onError: (error) => errors.push(error), ...options });
    ends.push(() => app.dispose());
    await app.start();
    return app;
  }

  /** With `html`, it hydrates. The result renders other children into the same root. */
  async function mount(app, children, html?) {
    const container = document.body.appendChild(document.createElement("div"));
    const wrap = (inner) => {
      const tree = app ? <AppProvider app={app}>{inner}</AppProvider> : inner;
      return strict ? <StrictMode>{tree}</StrictMode> : tree;
    };
    let root;
    ends.push(() => root.unmount());
    await step(() => {
      if (html === undefined) return (root = createRoot(container)).render(wrap(children));
      container.innerHTML = html;
      root = hydrateRoot(container, wrap(children), { onRecoverableError: (error) => console.error(error) });
    });
    return (next) => step(() => root.render(wrap(next)));
  }

  /** React and jsdom both log an error that a boundary catches. */
  const expectCaught = (text) => {
    guard.expectConsole(text);
    guard.allowConsole("The above error occurred");
  };

  return { ...guard, errors, step, until, shows, start, mount, expectCaught };
}

function visibleText(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  if (node.style?.display === "none" || node.hidden || node.tagName === "SCRIPT") return "";
  return [...node.childNodes].map(visibleText).join("");
}
