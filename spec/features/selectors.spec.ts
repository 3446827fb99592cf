import { createSelector } from "@reduxjs/toolkit";
import { expect } from "chai";
import { createApp, inject, keyed, Modulist } from "redux-modulist";
import { counter, refusal } from "../module/support.js";

const selectors = Modulist.selectors((moduleState) => ({
  boxed: createSelector([moduleState], ({ count }) => [count]),
  times: (root, factor) => moduleState(root).count * factor,
}));
const Count = () => counter("count", { selectors });

describe("selectors", () => {
  it("read their own instance's state, and are memoised for each instance", () => {
    const refs = [keyed(Count, "a"), keyed(Count, "b")];
    const app = createApp({ modules: refs });
    const [a, b] = refs.map((ref) => app.bind(ref));
    const before = b.values.boxed;
    a.actions.add(2);
    expect([a.values.boxed, a.values.times(3)]).to.deep.equal([[2], 6]);
    expect(b.values.boxed).to.equal(before);
  });

  it("give the initial state while the store has none, and refuse what is no state at all", () => {
    const count = createApp({ modules: [Count] }).get(Count);
    expect(count.selectors.boxed({})).to.deep.equal([0]);
    refusal(() => count.selectors.count(), { code: "STATE_NOT_FOUND", module: "count" });
  });

  it("offer a dependency's selectors under its entry", () => {
    const Page = inject([Count], (count) =>
      Modulist({ name: "page", selectors: { inner: count.selectors } }),
    );
    expect(createApp({ modules: [Page] }).bind(Page).values.inner.count).to.equal(0);
  });

  it("refuse an entry that hides an own or a generated selector", () => {
    for (const key of ["times", "count"]) {
      const Page = inject([Count], (count) =>
        counter("page", { selectors: { module: selectors, [key]: count.selectors } }),
      );
      refusal(
        () => createApp({ modules: [Page] }),
        { code: "HIDDEN_MEMBER", module: "page", feature: "selectors" },
        `selectors.${key}`,
      );
    }
  });

  const wrong = {
    "a value": [7, "(moduleState) =>"],
    "bare selectors": [{ list: (root) => root }, "declare your own as (moduleState) =>"],
    "a single selector": [() => () => 1, "object of selectors"],
    "a selector that is no function": [() => ({ list: [] }), '"list" is not a function'],
  };
  for (const [what, [value, text]] of Object.entries(wrong)) {
    it(`refuse ${what}`, () => {
      refusal(
        () => Modulist({ name: "a", selectors: value }),
        { code: "BAD_DECLARATION", feature: "selectors" },
        text,
      );
    });
  }
});
