import { expect } from "chai";
import { Modulist } from "redux-modulist";
import { add, counter, countOf, failure, useApps } from "./support.js";

describe("stored state that a module's reducer throws on", () => {
  const { create, start, faults } = useApps();
  const Other = counter("other");
  /** JSON has turned its Set into a plain object. */
  const preloadedState = { tags: {} };
  const Tags = () =>
    Modulist({ name: "tags", reducers: (tags = new Set()) => (tags.has("old") ? new Set() : tags) });
  const refusal = { code: "STATE_CLASH", module: "tags", feature: "reducers" };

  it("is refused by createApp", async () => {
    const error = await failure(() => create({ modules: [Other, Tags], preloadedState }));
    expect(error).to.include(refusal);
    expect(error.message).to.include("tags.has is not a function").and.include("Migrate");
  });

  it("fails that module's load, stays as it is, and stops no other module", async () => {
    const app = await start({ modules: [Other], preloadedState });
    expect(await failure(app.load(Tags))).to.include(refusal);
    add(app, Other);
    expect([countOf(app, Other), app.store.getState().tags, faults().length]).to.eql([1, {}, 1]);
  });

  it("fails a hot swap, and the old version runs on", async () => {
    const Old = counter("tags");
    const app = await start({ modules: [Old] });
    expect(await failure(app.replace(Old, Tags))).to.include(refusal);
    add(app, Old);
    expect([countOf(app, Old), faults().length]).to.eql([1, 1]);
  });
});
