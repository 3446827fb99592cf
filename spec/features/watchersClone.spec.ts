import { expect } from "chai";
import { createApp, Modulist, watchers } from "redux-modulist";

describe("a watcher whose selector clones the root", () => {
  it("gets a root that can be cloned, and follows every change", async () => {
    const seen = [];
    const Count = () =>
      Modulist(
        {
          name: "count",
          model: Modulist.model({ initialState: { value: 0 } }),
          watchers: () => ({ all: [(root) => structuredClone(root), (root) => seen.push(root.count.value)] }),
        },
        [watchers],
      );
    const app = createApp({ modules: [Count] });
    await app.start();
    app.bind(Count).actions.setValue(1);
    app.bind(Count).actions.setValue(2);
    expect(seen).to.eql([1, 2]);
    await app.dispose();
  });
});
