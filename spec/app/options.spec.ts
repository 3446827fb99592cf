import { expect } from "chai";
import { createApp } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { failure, throwing } from "./support.js";

describe("the options of an app", () => {
  const { expectConsole } = useCleanConsole();

  for (const [options, problem] of [
    [[], "The options must be an object"],
    [{ module: [] }, 'Did you mean "modules"?'],
    [{ modules: {} }, "modules must be an array"],
    [{ onError: true }, "onError must be a function"],
    [{ parent: {} }, "an inversify container"],
    [{ preloadedState: [] }, "a plain object"],
    [{ reducer: () => 0 }, "a map such as"],
    [{ reducer: { user: 1 } }, "reducer.user must be a function"],
    [{ reducer: { user: () => undefined } }, "reducer.user returned undefined"],
  ]) {
    it(`are refused with "${problem}"`, async () => {
      expect((await failure(() => createApp(options))).message).to.include(problem);
    });
  }

  it("log faults when there is no onError", async () => {
    expectConsole(/\[redux-modulist\].*oops/s);
    await failure(createApp().load(throwing("oops")));
  });

  it("log both faults when onError throws", async () => {
    expectConsole("oops", /onError threw.*worse/s);
    await failure(createApp({ onError: throwing("worse") }).load(throwing("oops")));
  });
});
