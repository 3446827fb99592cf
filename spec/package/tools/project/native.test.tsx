import { act, render, screen } from "@testing-library/react-native";
import { Text } from "react-native";
import {
  AppProvider,
  createApp,
  ModuleLoader,
  provideValue,
  useModule,
  useModuleState,
} from "redux-modulist";
import { Api, api, Todos } from "./modules.js";
import { expect, test, timers } from "./runner.js";

function Count() {
  return <Text>{useModuleState(useModule(Todos)).items.length} to do</Text>;
}

test("a module comes and goes with its native component, under fake timers", async () => {
  timers.useFakeTimers();
  const app = createApp({ bindings: [provideValue(Api, api)] });
  await app.start();
  render(
    <AppProvider app={app}>
      <ModuleLoader module={Todos}>
        <Count />
      </ModuleLoader>
    </AppProvider>,
  );
  await screen.findByText("0 to do");
  await act(() => app.bind(Todos).actions.fetchAll());
  screen.getByText("2 to do");

  screen.unmount();
  await app.settle();
  expect(app.has(Todos)).toBe(false);
  await app.dispose();
}, 60_000);
