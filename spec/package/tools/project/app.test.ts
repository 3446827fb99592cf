import { expect, test, timers } from "./runner.js";
import { scenario } from "./scenario.js";

test("every entry loads, and an app runs", async () => {
  timers.useRealTimers();
  expect(await scenario()).toBe("The scenario passed.");
});
