/** @jest-environment jsdom */
import "./textEncoder.js";
import { act, cleanup, render, screen } from "@testing-library/react";
import { createElement } from "react";
import {
  AppProvider,
  createApp,
  ModuleLoader,
  provideValue,
  useModule,
  useModuleState,
} from "redux-modulist";
import { testModule } from "redux-modulist/testing";
import { Api, api, Todos } from "./modules.js";
import { afterEach, expect, test, timers } from "./runner.js";
import { scenario } from "./scenario.js";

afterEach(() => {
  cleanup();
  timers.useRealTimers();
});

function Count() {
  return createElement("p", null, `${useModuleState(useModule(Todos)).items.length} to do`);
}

test("every entry loads in a page, and an app runs", async () => {
  timers.useRealTimers();
  expect(await scenario()).toBe("The scenario passed.");
});

for (const [clock, install] of [
  ["real", () => timers.useRealTimers()],
  ["fake", () => timers.useFakeTimers()],
] as const) {
  test(`a module comes and goes with its component, under ${clock} timers`, async () => {
    install();
    const app = createApp({ bindings: [provideValue(Api, api)] });
    await app.start();
    const loader = createElement(ModuleLoader, { module: Todos }, createElement(Count));
    const { unmount } = await act(async () => render(createElement(AppProvider, { app }, loader)));
    await act(async () => {
      void app.bind(Todos).actions.fetchAll();
      await app.settle();
    });
    screen.getByText("2 to do");

    unmount();
    await app.settle();
    expect(app.has(Todos)).toBe(false);
    await app.dispose();
  });

  test(`testModule renders and unmounts, under ${clock} timers`, async () => {
    install();
    const t = await testModule(Todos, { fakes: [[Api, api]] });
    render(createElement(Count), { wrapper: t.wrapper });
    await act(() => t.actions.fetchAll());
    screen.getByText("2 to do");
    await t.finish();
    expect(screen.queryByText("2 to do")).toBe(null);
  });
}
