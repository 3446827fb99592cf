import { expect } from "chai";
import { useSelector } from "react-redux";
import { inject, Modulist } from "redux-modulist";
import { modes, useStage } from "../react/stage.js";
import { createShop, set } from "./shop.js";

for (const mode of modes) {
  describe(`the values of app.bind ${mode.title}`, () => {
    const { start, mount, shows, step } = useStage(mode);

    it("can be given as a prop while a selector that nobody reads would throw", async () => {
      const { A, B, Sums, options } = createShop();
      const app = await start(options);
      let given;
      const Child = ({ bound }) => (given = bound.values).sum;
      function Parent() {
        useSelector(app.get(Sums).selectors.sum);
        return <Child bound={app.bind(Sums)} />;
      }
      await mount(app, <Parent />);
      await step(() => set(app, A, 1));
      await step(() => set(app, B, 2));
      await shows("3");
      expect(() => given.fragile).to.throw("one");
    });

    it("can be so in a dependency entry too", async () => {
      const { A, Sums, options } = createShop();
      const Outer = inject([Sums], (sums) =>
        Modulist({ name: "outer", selectors: { sums: sums.selectors } }),
      );
      const app = await start({ ...options, modules: [Outer] });
      const Child = ({ values }) => values.sums.sum;
      function Parent() {
        useSelector(app.get(Sums).selectors.sum);
        return <Child values={app.bind(Outer).values} />;
      }
      await mount(app, <Parent />);
      await step(() => set(app, A, 1));
      await step(() => set(app, A, 2));
      await shows("2");
    });

    it("stay a plain object that can be cloned", async () => {
      const { A, options } = createShop();
      const app = await start(options);
      const { values } = app.bind(A);
      set(app, A, 4);
      expect(structuredClone(values)).to.eql({ n: 4, note: "" });
    });
  });
}
