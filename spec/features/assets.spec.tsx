import { act, render, screen } from "@testing-library/react";
import { expect } from "chai";
import { memo, StrictMode, useState } from "react";
import { renderToString } from "react-dom/server";
import { AppProvider, AppScope, assets, keyed, Modulist, Slot, useAssets, useModule } from "redux-modulist";
import type { AssetsDeclaration } from "redux-modulist";
import { useDom } from "../support/dom.js";
import { observedApp, refusal, startedApp } from "./optIn.js";

const offering = (name: string, declaration: AssetsDeclaration) => () =>
  Modulist({ name, assets: () => declaration }, [assets]);

describe("assets", () => {
  const A = offering("a", { define: { "nav.a.link": "A", "nav.a.icon": "i" } });
  const B = offering("b", { define: { "nav.shop.b.link": "B" } });

  it("finds values by key or pattern, in module order, with or without keys", () => {
    const { get, entries } = observedApp({ modules: [B, A] }).app.feature(assets);
    expect(get("nav.*.link")).to.eql(["B", "A"]);
    expect(get("*.a.*")).to.eql(["A", "i"]);
    expect(entries("nav.a.link")).to.eql([["nav.a.link", "A"]]);
    for (const none of ["nav", "nav.a.lin.", "x*", "nav.a.link*link", "(nav)*"]) expect(get(none)).to.eql([]);
    expect(() => get(undefined as never)).to.throw("BAD_ARGUMENT");
  });

  it("keeps an array while its matches stay the same", async () => {
    const { app } = await startedApp({ modules: [A] });
    const { get } = app.feature(assets);
    const [icons, links] = [get("*.icon"), get("*.link")];
    const hold = await app.load(B);
    expect(get("*.icon")).to.equal(icons);
    expect(get("*.link")).to.eql(["A", "B"]);
    hold.release();
    expect(get("*.link")).to.eql(links);
  });

  it("keeps a module's place over a hot swap, good or bad", async () => {
    const { app } = await startedApp({ modules: [A, B] });
    await app.replace(A, offering("a", { define: { "nav.a.link": "A2" } }));
    await refusal(() => app.replace(A, offering("a", { use: ["missing"] })));
    expect(app.feature(assets).get("*.link")).to.eql(["A2", "B"]);
  });

  it("treats __proto__ and constructor as keys like any other", () => {
    const define = JSON.parse('{ "__proto__": { "bad": 1 }, "constructor.prototype.bad": 2 }') as never;
    const { get } = observedApp({ modules: [offering("odd", { define })] }).app.feature(assets);
    expect([get("__proto__"), get("constructor"), get("constructor.*")]).to.eql([[{ bad: 1 }], [], [2]]);
    expect({}).not.to.have.property("bad");
  });

  it("lists every violation in one error, with the key and both modules", async () => {
    const User = offering("user", {
      use: [
        "title",
        { key: "theme", required: false },
        { key: "page.*", required: true },
        { key: "nav.*.link", type: "component" },
        { key: "size", type: (value) => typeof value === "number" },
        { key: "size", type: (value) => (value as { a: { b: boolean } }).a.b },
      ],
    });
    const Giver = offering("giver", {
      define: { size: "big", "nav.a.icon": 1 },
      defineUse: { "nav.b.lnik": 1 },
    });
    const error = await refusal(() => observedApp({ modules: [User, A, Giver] }));
    expect(error).to.include({ code: "BAD_ASSET", feature: "assets" });
    expect(error.problem.replace(/TypeError.*/, "").split("\n")).to.eql([
      '"nav.a.icon" is defined by both "a" and "giver".',
      '"title" is required by "user", but no loaded module defines it.',
      '"page.*" is required by "user", but no loaded module defines it.',
      '"nav.a.link" is defined by "a", but "user" expects a component.',
      '"size" is defined by "giver", but "user" refuses its value.',
      '"size" is defined by "giver", but "user" has a validator that threw ',
      '"nav.b.lnik" is in defineUse of "giver", but no loaded module uses it.',
    ]);
  });

  const samples = {
    any: [null, undefined],
    component: [memo(() => null), <p key="" />],
    function: [() => 1, {}],
    string: ["", 1],
    boolean: [false, "no"],
  };
  for (const [type, [good, bad]] of Object.entries(samples)) {
    it(`checks a later module against a contract of type ${type}, and leaves nothing of one that fails`, async () => {
      const { app } = await startedApp({
        modules: [offering("user", { use: [{ key: "x.*", type: type as never }] })],
      });
      const error = await refusal(() => app.load(offering("bad", { defineUse: { "x.bad": bad } })));
      await app.load(offering("good", { defineUse: { "x.good": good } }));
      expect(error).to.include({ code: "BAD_ASSET", module: "bad" });
      expect(app.feature(assets).get("x.*")).to.eql([good]);
    });
  }

  it("does not refuse an unrelated load because a required asset has left", async () => {
    const { app } = await startedApp();
    const hold = await app.load(A);
    await app.load(offering("user", { use: ["nav.a.link"] }));
    hold.release();
    await app.load(B);
    expect(app.feature(assets).get("*")).to.eql(["B"]);
  });

  it("needs a key of its own for each instance", async () => {
    const Tab = () =>
      Modulist({ name: "tab", assets: ({ key }) => ({ define: { [`tab.${key}`]: key } }) }, [assets]);
    const { app } = await startedApp({ modules: [keyed(Tab, "1"), keyed(Tab, "2"), keyed(B, "1")] });
    expect(app.feature(assets).get("tab.*")).to.eql(["1", "2"]);
    expect((await refusal(() => app.load(keyed(B, "2")))).message).to.include('both "b#1" and "b#2"');
  });

  it("refuses a declaration of the wrong shape", async () => {
    const uses = ["a", [1], [""], [{ key: "a", type: "toString" }], [{ key: "a", optional: true }]];
    const wrongs = [
      [],
      { defines: {} },
      { define: [] },
      { defineUse: { "a.*": 1 } },
      ...uses.map((use) => ({ use })),
    ];
    for (const wrong of wrongs) {
      expect(await refusal(offering("wrong", wrong as never))).to.include({ code: "BAD_DECLARATION" });
    }
  });

  describe("in React", () => {
    const guard = useDom();
    const Links = () => <p>{useAssets<string>("nav.*.link").join()}</p>;

    it("renders once for a load and once for an unload, and not for other modules", async () => {
      const renders: string[] = [];
      const Spy = () => (renders.push(useAssets("nav.*.link").join()), null);
      const { app } = await startedApp({ modules: [A] });
      render(
        <AppProvider app={app}>
          <Spy />
        </AppProvider>,
      );
      await act(() => app.load(offering("other", { define: { other: 1 } })));
      const hold = await act(() => app.load(B));
      act(hold.release);
      expect(renders).to.eql(["A", "A,B", "A"]);
    });

    it("follows a module that is loaded during a render, with no warning", async () => {
      const Page = () => (useModule(B), null);
      const { app } = await startedApp({ modules: [A] });
      const tree = (page: boolean) => (
        <StrictMode>
          <AppProvider app={app}>
            <Links />
            {page && <Page />}
          </AppProvider>
        </StrictMode>
      );
      const { rerender } = render(tree(false));
      rerender(tree(true));
      await screen.findByText("A,B");
      await act(() => app.dispose());
    });

    it("does not render again after hydrating, if it has what the server had", async () => {
      let renders = 0;
      const Counted = () => (renders++, (<Links />));
      const Reader = () => (useAssets("*"), useAssets("*", { withKeys: true }), (<Counted />));
      const page = (app) => (
        <AppProvider app={app}>
          <Reader />
        </AppProvider>
      );
      const server = (await startedApp({ modules: [A] })).app;
      const container = document.body.appendChild(document.createElement("div"));
      container.innerHTML = renderToString(page(server));
      const { app } = await startedApp({ modules: [A], snapshot: server.snapshot() });
      renders = 0;
      render(page(app), { container, hydrate: true });
      expect(renders).to.equal(1);
    });

    it("hydrates with what the server had, though more has been loaded since", async () => {
      const server = (await startedApp({ modules: [A] })).app;
      const container = document.body.appendChild(document.createElement("div"));
      container.innerHTML = renderToString(
        <AppProvider app={server}>
          <Links />
        </AppProvider>,
      );
      const { app } = await startedApp({ modules: [A], snapshot: server.snapshot() });
      await app.load(B);
      render(
        <AppProvider app={app}>
          <Links />
        </AppProvider>,
        { container, hydrate: true },
      );
      expect(container.textContent).to.equal("A,B");
    });

    it("shows a scope the assets of its own modules", async () => {
      const { app } = await startedApp({ modules: [A] });
      render(
        <AppProvider app={app}>
          <Links />
          <AppScope modules={[B]}>
            <Links />
          </AppScope>
        </AppProvider>,
      );
      await screen.findByText("B");
      expect(document.body.textContent).to.equal("AB");
    });

    it("fills a slot with components that get its props and keep their state as others leave", async () => {
      let mounts = 0;
      const Item = ({ label }: { label: string }) => `${label}${useState(() => ++mounts)[0]} `;
      const { app } = await startedApp();
      const { container } = render(
        <AppProvider app={app}>
          <Slot name="item.*" label="#" fallback="empty" />
        </AppProvider>,
      );
      expect(container.textContent).to.equal("empty");
      const first = await act(() => app.load(offering("a", { define: { "item.a": Item } })));
      await act(() => app.load(offering("b", { define: { "item.b": Item } })));
      expect(container.textContent).to.equal("#1 #2 ");
      act(first.release);
      expect(container.textContent).to.equal("#2 ");
    });

    it("names the key when a slot matches what is not a component", () => {
      guard.allowConsole(/./);
      const { app } = observedApp({ modules: [A] });
      expect(() =>
        render(
          <AppProvider app={app}>
            <Slot name="nav.*" />
          </AppProvider>,
        ),
      ).to.throw(/BAD_ASSET.*"nav.a.link"/);
    });
  });
});
