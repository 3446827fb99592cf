import { setImmediate } from "node:timers/promises";
import { expect } from "chai";
import { createApp, inject, lazy, Modulist, ModulistError } from "redux-modulist";

/** Lets every promise that can settle do so. */
export const flush = () => setImmediate();

/** A promise that the spec settles. */
export function gate() {
  const ends: any = {};
  const promise = new Promise((open, fail) => Object.assign(ends, { open, fail }));
  return { promise, wait: () => promise, open: ends.open, fail: ends.fail };
}

export const throwing = (message) => () => {
  throw new Error(message);
};

/** The ModulistError that a promise rejects with, or a function throws. */
export async function failure(work) {
  let error;
  try {
    await (typeof work === "function" ? work() : work);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).to.be.instanceOf(ModulistError);
  return error;
}

/** A module with the state `{ count }`. `config` may be a function of the dependencies. */
export const counter = (name, needs = [], config: any = {}, kinds = []) =>
  inject(needs, (...given) =>
    Modulist(
      {
        name,
        model: Modulist.model({
          initialState: { count: 0 },
          reducers: { add: (state, { payload = 1 }) => void (state.count += payload) },
        }),
        ...(typeof config === "function" ? config(...given) : config),
      },
      kinds,
    ),
  );

/** A lazy reference whose import the spec ends. */
export function slowImport(id, factory) {
  const calls: any[] = [];
  const ref = lazy(id, () => calls[calls.push(gate()) - 1].promise);
  const end = async (how) => {
    await flush();
    how(calls.at(-1));
    await flush();
  };
  return {
    ref,
    calls,
    arrive: () => end((call) => call.open({ default: factory })),
    fail: () => end((call) => call.fail(new Error(`${id} is offline`))),
  };
}

/** Call inside a `describe`. Its apps are disposed after each test, and a fault that nobody takes fails it. */
export function useApps() {
  const log: string[] = [];
  const errors: any[] = [];
  const apps: any[] = [];

  afterEach("dispose the apps", async function () {
    for (const app of apps.splice(0)) await app.dispose();
    log.length = 0;
    const [unexpected] = errors.splice(0);
    if (unexpected && this.currentTest.state === "passed") this.test.error(unexpected.error);
  });

  function create(options = {}) {
    const app = createApp({ onError: (error, source) => errors.push({ error, ...source }), ...options });
    apps.push(app);
    return app;
  }

  return {
    log,
    create,
    async start(options = {}) {
      const app = create(options);
      await app.start();
      return app;
    },
    /** Takes the faults that `onError` has heard. */
    faults: () => errors.splice(0),
    /** A counter whose hooks write to the log, and then do what `hooks` says. */
    logged(name, needs = [], hooks = {}, tag = "") {
      const lifecycle = ({ instance }) =>
        Object.fromEntries(
          ["willStart", "init", "didStart", "stop"].map((hook) => [
            hook,
            (params) => (log.push(`${instance}${tag} ${hook}`), hooks[hook]?.(params)),
          ]),
        );
      return counter(name, needs, { lifecycle });
    },
    /** Who ran this hook, in order. */
    ran: (hook) => log.filter((line) => line.endsWith(` ${hook}`)).map((line) => line.split(" ")[0]),
  };
}

export const labels = (app) => app.graph().instances.map(({ label }) => label);
export const countOf = (app, ref) => app.bind(ref).values.count;
export const add = (app, ref, amount = 1) => app.bind(ref).actions.add(amount);
