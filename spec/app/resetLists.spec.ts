import { expect } from "chai";
import { inject, instanceKey, keyed, lazy, own, provide, token } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, countOf, counter, failure, gate, labels, useApps } from "./support.js";

describe("app.reset with a list", () => {
  useCleanConsole();
  const { create, start, log } = useApps();
  const [Theme, Field] = [counter("theme"), counter("field")];
  const Form = counter("form", [own(Field), own(Field)], { retain: true });
  const Editor = counter("editor", [instanceKey], { retain: true });

  /** The instances of `refs` that keep their state, and those that lose it. They are loaded at the reset, or have left. */
  async function outcome(refs, lists, isLoaded, options = {}) {
    const app = create(options);
    const { release } = await app.load(refs);
    const names = labels(app).filter((name) => app.has(name));
    for (const name of names) add(app, name);
    if (!isLoaded) release();
    app.reset(lists);
    await app.load(refs);
    return {
      kept: names.filter((name) => countOf(app, name)),
      cleared: names.filter((name) => !countOf(app, name)),
    };
  }

  for (const isLoaded of [true, false]) {
    describe(isLoaded ? "of loaded modules" : "of modules that have left", () => {
      /** Checks that `only` clears just these instances, and that `except` keeps just these. */
      async function expectListed(refs, list, listed, options?) {
        expect((await outcome(refs, { only: list }, isLoaded, options)).cleared).to.have.members(listed);
        expect((await outcome(refs, { except: list }, isLoaded, options)).kept).to.have.members(listed);
      }

      it("takes a factory or a name for all its instances, and for what they own", async () => {
        const refs = [Theme, Field, Form, keyed(Form, "a/b")];
        const listed = ["form", "field#form", "field#form~2"];
        listed.push("form#a%2Fb", "field#form#a%252Fb", "field#form~2#a%252Fb");
        for (const entry of [Form, "form"]) await expectListed(refs, [entry], listed);
      });

      it("takes an owned factory for its instances under every owner", () =>
        expectListed([Field, Form], [Field], ["field", "field#form", "field#form~2"]));

      it("takes a keyed reference, or its instance's name, for that key alone", async () => {
        const refs = [keyed(Editor, "a/b"), keyed(Editor, "a"), keyed(Editor, "a/b.c")];
        for (const entry of [refs[0], "editor#a%2Fb"]) await expectListed(refs, [entry], ["editor#a%2Fb"]);
        await expectListed(refs, [refs[1]], ["editor#a"]);
      });

      it("takes a group's name for its members", async () => {
        const refs = [counter("shop.cart"), counter("shop.deals.daily"), counter("shopping")];
        await expectListed(refs, ["shop"], ["shop.cart", "shop.deals.daily"]);
      });

      it("takes a token, and a lazy reference whose code is here", async () => {
        const [Skin, Late] = [token("skin"), lazy("chunk", async () => counter("late"))];
        const options = { bindings: [provide(Skin, Theme)] };
        await expectListed([Skin, Late, Field], [Skin, Late], ["theme", "late"], options);
      });

      it("takes a service for the modules that it owns", async () => {
        const Wizard = inject([own(Theme)], (theme) => ({ theme }));
        await expectListed([Wizard, Theme], [Wizard], ["theme#"]);
      });

      for (const [what, entry] of [
        ["a factory", Theme],
        ["a name", "theme"],
      ]) {
        it(`does not take a user's key for ${what} that it looks like`, () => {
          const keys = ["theme", "theme.css", "theme~2", "theme#a"];
          return expectListed([Theme, ...keys.map((key) => keyed(Editor, key))], [entry], ["theme"]);
        });
      }

      it("does not take a user's key for a group that it looks like", () =>
        expectListed(
          [counter("ui.theme"), keyed(Editor, "ui"), keyed(Editor, "ui.ts")],
          ["ui"],
          ["ui.theme"],
        ));

      it("does not take a key that begins like a listed one for it", () =>
        expectListed(
          [keyed(Form, "a"), keyed(Form, "a.b")],
          [keyed(Form, "a")],
          ["form#a", "field#form#a", "field#form~2#a"],
        ));
    });
  }

  it("takes a plain reducer's key, and a name that the app has never met", () => {
    const tally = (state = 0, { type }) => state + Number(type === "up");
    const app = create({ reducer: { a: tally, b: tally }, preloadedState: { later: 1, gone: 1 } });
    app.store.dispatch({ type: "up" });
    app.reset({ except: ["a", "later", "unheard of"] });
    expect(app.store.getState()).to.eql({ a: 1, b: 0, later: 1 });
  });

  it("clears all of a module that has left, whatever the keys of its state look like", () => {
    const app = create({ preloadedState: { inbox: { theme: 1, "mail#theme": 1, "tags#": { theme: 1 } } } });
    app.reset({ except: [Theme] });
    expect(app.store.getState()).to.eql({});
  });

  it("is one change, and leaves the kept state the same object", async () => {
    const app = await start({ modules: [Theme, Form] });
    for (const ref of [Theme, Form]) add(app, ref);
    const { theme } = app.store.getState();
    app.store.subscribe(() => log.push("change"));
    app.reset({ except: [Theme] });
    expect(log).to.eql(["change"]);
    expect(app.store.getState().theme).to.equal(theme);
  });

  it("resets nothing for an empty `only`, and everything for an empty `except`", async () => {
    expect((await outcome([Theme], { only: [] }, true)).kept).to.eql(["theme"]);
    expect((await outcome([Theme], { except: [] }, true)).kept).to.eql([]);
  });

  it("changes, in a child app, only the child's own state", () => {
    const app = create({ modules: [Theme] });
    const child = app.child({ modules: [counter("dialog", [Theme]), Field] });
    for (const ref of [Theme, "dialog", Field]) add(child, ref);
    child.reset({ except: [Field] });
    expect([Theme, "dialog", Field].map((ref) => countOf(child, ref))).to.eql([1, 0, 1]);
  });

  it("does not take a user's key in a child app for a name", () => {
    const app = create();
    const child = app.child({ modules: [keyed(Editor, "ui.ts")] });
    add(child, keyed(Editor, "ui.ts"));
    app.reset({ except: ["ui"] });
    expect(countOf(child, keyed(Editor, "ui.ts"))).to.equal(0);
  });

  it("keeps what a listed module owns in a child app, though the parent shares another of it", () => {
    const app = create({ modules: [keyed(Field, "a")] });
    const child = app.child({ modules: [Form] });
    add(child, "field#form");
    app.reset({ except: ["form"] });
    expect(countOf(child, "field#form")).to.equal(1);
  });

  it("does not give a load that fails afterwards the old state back", async () => {
    const init = gate();
    const Inbox = counter("inbox", [], { lifecycle: () => ({ init: init.wait }) });
    const app = await start({ preloadedState: { inbox: { count: 7 } }, onError() {} });
    const loading = app.load(Inbox);
    app.reset({ except: [Theme] });
    init.fail(new Error("signed out"));
    await failure(loading);
    expect(app.store.getState()).to.eql({});
  });

  it("makes a module whose waiting state it removed run its init in full", async () => {
    const lifecycle = () => ({ init: ({ hydrated }) => log.push(`hydrated ${hydrated}`) });
    const Orders = counter("orders", [], { lifecycle });
    const app = await start({ snapshot: (await start({ modules: [Orders] })).snapshot() });
    app.reset({ except: [Theme] });
    await app.load(Orders);
    expect(log).to.eql(["hydrated false", "hydrated false"]);
  });

  it("refuses both lists, neither, a wrong entry, and code that is not here", async () => {
    const app = create();
    for (const lists of [{}, { only: [], except: [] }, { only: Theme }, { only: [own(Theme)] }, [Theme]]) {
      expect((await failure(() => app.reset(lists))).code).to.equal("BAD_ARGUMENT");
    }
    const error = await failure(() => app.reset({ only: [lazy("admin", async () => Theme)] }));
    expect(error.message).to.include("NOT_LOADED").and.include("give its name");
  });
});
