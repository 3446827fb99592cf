import { expect } from "chai";
import { connectModules, keyed, Modulist, statesOf, useValues, watch, watchers } from "redux-modulist";
import { modes, useStage } from "../react/stage.js";
import { numbered, set } from "./shop.js";

const modelOf = (initialState) => Modulist.model({ initialState });
const inGroup = ({ name }) => Modulist({ name: `lists.${name}`, model: modelOf({}) });

/** Each makes a factory that has never run. */
const factories = {
  "is a literal": () => () => Modulist({ name: "list", model: modelOf({}) }),
  "is in a variable": () => numbered("list"),
  "comes after another name": () => () => {
    const model = modelOf({ name: "Untitled" });
    return Modulist({ name: "list", model });
  },
  "is made by a helper": () => () => inGroup({ name: "list" }),
};

for (const mode of modes) {
  describe(`readers of statesOf ${mode.title}`, () => {
    const { start, mount, shows, step } = useStage(mode);

    for (const [title, make] of Object.entries(factories)) {
      it(`see the first instances of a factory whose name ${title}, and nothing else`, async () => {
        const [List, Other, heard] = [make(), numbered("other"), []];
        let runs = 0;
        const Tabs = () =>
          Modulist(
            {
              name: "tabs",
              selectors: () => ({ keys: (root) => (runs++, Object.keys(statesOf(List, root))) }),
              watchers: ({ selectors }) => ({ keys: watch(selectors.keys, (keys) => heard.push(keys)) }),
            },
            [watchers],
          );
        const app = await start({ modules: [Tabs, Other] });
        const ByValues = () => `(${useValues(app.get(Tabs)).keys})`;
        const Connected = connectModules({ props: ["tabs.keys"] })(({ keys }) => `(${keys})`);
        await mount(
          app,
          <>
            <ByValues />
            <Connected />
          </>,
        );
        await shows("()()");

        const before = runs;
        await step(() => set(app, Other, 1));
        expect(runs).to.equal(before);

        await step(() => app.load(keyed(List, "a")));
        await shows("(a)(a)");
        await step(() => app.load(keyed(List, "b")));
        await shows("(a,b)(a,b)");
        expect(heard).to.eql([["a"], ["a", "b"]]);
      });
    }
  });
}
