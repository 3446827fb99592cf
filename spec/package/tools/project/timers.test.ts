import { createApp, provideValue } from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, api, Form, Search, Todos } from "./modules.js";
import { afterEach, beforeEach, expect, test, timers } from "./runner.js";

beforeEach(() => void timers.useFakeTimers());
afterEach(() => void timers.useRealTimers());

test("settle() ends while the clock stands still", async () => {
  const app = createApp({ modules: [Todos, Form], bindings: [provideValue(Api, api)] });
  await app.start();
  void app.bind(Todos).actions.fetchAll();
  await app.settle();
  expect(app.bind(Todos).values.items).toEqual(["tea", "milk"]);
  await app.dispose();
});

test("settle() waits for a saga's delay until the test moves the clock", async () => {
  const app = createApp();
  await app.start();
  await app.load(Search);
  const { actions, values } = app.bind(Search);
  actions.setPause(60_000);
  actions.setQuery("tea");
  const result = app.settle().then(() => values.result);
  await timers.advanceTimersByTimeAsync(60_000);
  expect(await result).toBe("Found tea");
  await app.dispose();
});

test("testModule starts, waits and finishes, and leaves no timer for runAllTimers to fire", async () => {
  const t = await testModule(Search);
  t.actions.setPause(60_000);
  t.actions.setQuery("tea");
  const found = t.waitForState(({ result }) => result);
  await timers.runAllTimersAsync();
  expect((await found).result).toBe("Found tea");
  expect((await t.waitForAction(t.module.actions.setResult)).payload).toBe("Found tea");
  await t.finish();
});

test("a wait times out while the clock stands still", async () => {
  const t = await testModule(Search, { timeout: 10 });
  await expect(t.waitForAction("never")).rejects.toThrow(
    'Timed out after 10 ms waiting for the action "never"',
  );
  await t.finish();
});
