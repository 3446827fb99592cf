import { expect } from "chai";
import ReactDOM from "react-dom";
import { AppProvider, Modulist, useModuleState } from "redux-modulist";
import { useStage } from "../react/stage.js";

// Only React 18 has these. Outside a batch, such a root renders each component as soon as it is told.
const { render, unmountComponentAtNode } = ReactDOM as any;

if (render) {
  describe("useModuleState in a legacy root", () => {
    const { start, step, allowConsole } = useStage();

    it("lets a list remove a row before the row reads what is gone", async () => {
      allowConsole(/no longer supported|is deprecated/);
      const Todos = () => Modulist({ name: "todos", model: Modulist.model({ initialState: { items: {} } }) });
      const app = await start({ modules: [Todos] });
      const todos = app.get(Todos);
      const Row = ({ id }) => useModuleState(todos, ({ items }) => items[id].text);
      const List = () => Object.keys(useModuleState(todos).items).map((id) => <Row key={id} id={id} />);
      const page = document.createElement("div");
      await step(() => render(<AppProvider app={app} children={<List />} />, page));
      for (const items of [{ a: { text: "milk" } }, { b: { text: "tea" } }]) {
        await step(() => app.store.dispatch(todos.actions.setItems(items)));
      }
      expect(page.textContent).to.equal("tea");
      unmountComponentAtNode(page);
    });
  });
}
