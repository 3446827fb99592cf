import { act, render, screen } from "@testing-library/react";
import { expect } from "chai";
import { AppProvider, AppScope, assets, Modulist, Slot, useAsset } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { observedApp, refusal, startedApp } from "./optIn.js";

const offering =
  (name, declaration, more = {}) =>
  () =>
    Modulist({ name, assets: declaration, ...more }, [assets]);

describe("looking assets up", () => {
  useDom();
  const Brand = offering("brand", { define: { title: "Shop", "nav.home": "Home" } });

  it("gives one value for a key, and refuses a pattern", async () => {
    const { one } = observedApp({ modules: [Brand] }).app.feature(assets);
    expect([one("title"), one("nav")]).to.eql(["Shop", undefined]);
    for (const wrong of ["nav.*", 1])
      expect(await refusal(() => one(wrong))).to.include({ code: "BAD_ARGUMENT" });
  });

  it("keeps nothing in the store", async () => {
    const { app } = await startedApp({ modules: [Brand] });
    (await app.load(offering("late", { define: { late: 1 } }))).release();
    expect(app.store.getState()).to.eql({ log: null });
  });

  it("accepts a defineUse asset whose user is listed but disabled, and still catches a misspelt key", async () => {
    const Nav = offering("nav", { use: ["logo", { key: "nav.*", type: "component" }] }, { enabled: false });
    const { app } = await startedApp({ modules: [offering("a", { defineUse: { "nav.a": 1 } }), Nav] });
    await app.load(offering("b", { defineUse: { "nav.b": 2 } }));
    expect(app.feature(assets).get("nav.*")).to.eql([1, 2]);
    const error = await refusal(() => app.load(offering("c", { defineUse: { "nva.c": 3 } })));
    expect(error).to.include({ code: "BAD_ASSET", module: "c" });
  });

  it("answers a child app from the nearest app that has a match", () => {
    const { app } = observedApp({ modules: [Brand] });
    const child = app.child({ modules: [offering("own", { define: { title: "Dialog" } })] });
    const { one, get, entries } = child.child().feature(assets);
    expect([one("title"), get("nav.*"), entries("nav.*")]).to.eql([
      "Dialog",
      ["Home"],
      [["nav.home", "Home"]],
    ]);
    expect(app.feature(assets).one("title")).to.equal("Shop");
  });

  it("lets a parent's asset meet a child's contract, if it is of the right type", async () => {
    const { app } = observedApp({ modules: [Brand] });
    const needing = (type) => app.child({ modules: [offering("user", { use: [{ key: "title", type }] })] });
    expect(needing("string").feature(assets).one("title")).to.equal("Shop");
    expect((await refusal(() => needing("boolean"))).message).to.include(
      'parent app, but "user" expects a boolean',
    );
  });

  it("follows, inside two scopes, the assets that the outermost app loads and unloads", async () => {
    const Title = () => <h1>{useAsset<string>("title") ?? "untitled"}</h1>;
    const { app } = await startedApp();
    render(
      <AppProvider app={app}>
        <AppScope>
          <AppScope>
            <Title />
            <Slot name="badge.*" />
          </AppScope>
        </AppScope>
      </AppProvider>,
    );
    await screen.findByText("untitled");
    const hold = await act(() =>
      app.load(offering("late", { define: { title: "Shop", "badge.a": () => "!" } })),
    );
    expect(document.body.textContent).to.equal("Shop!");
    act(hold.release);
    expect(document.body.textContent).to.equal("untitled");
  });
});
