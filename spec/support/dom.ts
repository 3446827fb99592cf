import { createRequire } from "node:module";
import { setImmediate as nextTask } from "node:timers/promises";
import { useCleanConsole, type ConsoleGuard } from "./console.js";

type DomWindow = Window & Record<string, unknown>;

// jsdom ships no types, and this is all of it that the specs use.
const { JSDOM } = createRequire(import.meta.url)("jsdom") as {
  JSDOM: new (html: string, options: object) => { window: DomWindow };
};

// One window serves every suite, because Testing Library binds `screen` to the body that it sees at import.
const { window } = new JSDOM("<!doctype html><html><head></head><body></body></html>", {
  url: "http://localhost/",
  pretendToBeVisual: true,
});

/** Node has these too, in some versions, but its own do not work with a jsdom document. */
const shadowed = ["navigator", "localStorage", "sessionStorage", "FormData"];
const names = Object.getOwnPropertyNames(window).filter(
  (name) => shadowed.includes(name) || (!name.startsWith("_") && !(name in globalThis)),
);

function exposeWindow(extras: Record<string, unknown> = {}): () => void {
  const globals = { ...Object.fromEntries(names.map((name) => [name, window[name]])), ...extras };
  const previous = Object.keys(globals).map(
    (name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)] as const,
  );
  for (const [name, value] of Object.entries(globals)) {
    Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
  }
  return () => {
    for (const [name, descriptor] of previous) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  };
}

// These packages look for a window once, at import. .mocharc.json loads this file before any spec, so that
// they find one whatever a spec imports first.
const hideWindow = exposeWindow();
const { cleanup } = await import("@testing-library/react");
await import("@testing-library/user-event");
await import("react-redux");
hideWindow();

/**
 * Call inside a `describe`. That suite alone has `window` and `document`, emptied after each test, and a
 * console error or warning fails the test unless the test expects it.
 */
export function useDom(): ConsoleGuard {
  let hide: () => void;

  before("expose the window", () => {
    hide = exposeWindow({ IS_REACT_ACT_ENVIRONMENT: true });
  });

  afterEach("empty the window", async () => {
    cleanup();
    // Work that unmounting scheduled still needs the window, and what it logs belongs to this test.
    await nextTask();
    window.document.head.replaceChildren();
    window.document.body.replaceChildren();
    window.localStorage.clear();
    window.sessionStorage.clear();
    window.history.replaceState(null, "", "/");
  });

  after("hide the window", () => hide());

  return useCleanConsole();
}
