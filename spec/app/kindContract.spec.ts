import { prepareAutoBatched } from "@reduxjs/toolkit";
import { expect } from "chai";
import { keyed, Modulist, own } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, countOf, counter, failure, flush, gate, labels, throwing, useApps } from "./support.js";

describe("a kind's assembly", () => {
  useCleanConsole();
  const { create, start, faults, log } = useApps();
  const kindWith = (part) => ({ feature: "probe", assemble: (app, tools) => ({ ...part, api: tools }) });
  const probed = (name, kind, needs = []) => {
    const note = (hook) => () => void log.push(`${name} ${hook}`);
    const lifecycle = () => ({ willStart: note("willStart"), stop: note("stop") });
    return counter(name, needs, { probe: () => ({}), lifecycle }, [kind]);
  };

  it("has willStart awaited for all modules at once, before anything of them starts", async () => {
    const reading = gate();
    const kind = kindWith({
      willStart: (_, { name }) => (log.push(`read ${name}`), reading.promise),
      start: (_, { name }) => void log.push(`start ${name}`),
    });
    const app = create({ modules: [probed("b", kind, [probed("a", kind)])] });
    const starting = app.start();
    await flush();
    expect([log.splice(0), app.status("a")]).to.eql([["read a", "read b"], "loading"]);
    reading.open();
    await starting;
    expect(log).to.eql(["a willStart", "b willStart", "start a", "start b"]);
  });

  it("fails the load, and names the kind, when willStart throws or rejects", async () => {
    const app = await start();
    const willStart = (_, { name }) => (name === "sync" ? throwing("no")() : Promise.reject(new Error("no")));
    const kind = kindWith({ willStart });
    for (const module of ["sync", "async"]) {
      const error = await failure(app.load(probed(module, kind)));
      expect(error).to.include({ code: "START_FAILED", module, feature: "probe" });
    }
    expect([labels(app), log, faults().length]).to.eql([[], [], 2]);
  });

  it("starts nothing of a module that is released or disposed during willStart", async () => {
    const reading = gate();
    const kind = kindWith({ willStart: reading.wait });
    const app = await start();
    app.load(probed("a", kind)).release();
    const loading = app.load(probed("b", kind));
    await app.dispose();
    reading.open();
    expect((await failure(loading)).code).to.equal("APP_DISPOSED");
    await flush();
    expect(log).to.eql([]);
  });

  it("learns in afterReset what was covered, loaded or not, once the state has changed", () => {
    const names = ["form", "form#a", "field#form", "other", "never.loaded"];
    const afterReset = (covers) => log.push(`${countOf(app, Form)}: ${names.filter(covers).join()}`);
    const Form = counter("form", [own(counter("field"))]);
    const app = create({ modules: [Form], features: [kindWith({ afterReset })] });
    for (const args of [[], [Form], [{ only: [Form] }], [{ except: [Form] }]]) {
      add(app, Form);
      app.reset(...args);
    }
    expect(log).to.eql([
      `0: ${names.join()}`,
      "0: form,field#form",
      "0: form,form#a,field#form",
      "1: other,never.loaded",
    ]);
  });

  it("has a fault in afterReset or dispose reported, and its dispose awaited", async () => {
    const closing = gate();
    const app = create({ features: [kindWith({ afterReset: throwing("no"), dispose: closing.wait })] });
    app.reset();
    const disposing = app.dispose().then(() => log.push("disposed"));
    await flush();
    log.push("closed");
    closing.fail(new Error("no"));
    await disposing;
    expect([log, faults().map(({ feature }) => feature)]).to.eql([
      ["closed", "disposed"],
      ["probe", "probe"],
    ]);
  });

  describe("has tools that", () => {
    const kind = kindWith({});
    const Doc = counter("doc");

    it("subscribe, with no delay for an auto-batched action", () => {
      const app = create({ modules: [Doc] });
      const stop = app.feature(kind).subscribe(() => log.push(`heard ${countOf(app, Doc)}`));
      app.store.dispatch({ type: "doc/add", ...prepareAutoBatched()(3) });
      stop();
      add(app, Doc);
      expect(log).to.eql(["heard 3"]);
    });

    it("set one instance's state, or give it the initial one", () => {
      const refs = [keyed(Doc, "a"), keyed(Doc, "b")];
      const app = create({ modules: refs });
      for (const ref of refs) app.feature(kind).setState(app.get(ref), { count: 7 });
      app.feature(kind).setState(app.get(refs[0]), undefined);
      expect(refs.map((ref) => countOf(app, ref))).to.eql([0, 7]);
    });

    it("refuse to set the state of a module that has none, or that the app has not installed", async () => {
      const app = create({ modules: [Doc, () => Modulist({ name: "stateless" })] });
      const { module: left, release } = await app.load(keyed(Doc, "a"));
      release();
      const before = app.store.getState();
      for (const module of [Doc(), left, app.get("stateless"), Doc]) {
        await failure(() => app.feature(kind).setState(module, { count: 7 }));
      }
      expect(app.store.getState()).to.equal(before);
    });

    it("tell the app above, and the ids down to this one", () => {
      const app = create();
      const middle = app.child({ id: "tab" });
      expect(app.feature(kind)).to.deep.include({ parent: undefined, scope: [] });
      const { parent, scope } = middle.child().feature(kind);
      expect([parent === middle, scope]).to.eql([true, ["tab", ""]]);
    });

    it("tell whether a snapshot has been taken", () => {
      const app = create();
      expect(app.feature(kind).hasSnapshot()).to.equal(false);
      app.snapshot();
      expect(app.feature(kind).hasSnapshot()).to.equal(true);
    });
  });
});

describe("a kind's binder", () => {
  useCleanConsole();
  const { create, log } = useApps();

  it("may call the declaration with arguments of its own, and the first result is the content", () => {
    const greetings = {
      feature: "greetings",
      binder: (wrapped) => ({ en: wrapped("Hello"), sv: wrapped("Hej"), plain: wrapped() }),
      assemble: () => ({ add: (content) => void log.push(content) }),
    };
    const Door = () => Modulist({ name: "door", greetings: (word) => `${word.name ?? word}!` }, [greetings]);
    const app = create({ modules: [Door] });
    expect(app.get(Door).greetings).to.eql({ en: "Hello!", sv: "Hej!", plain: "door!" });
    expect(log).to.eql(["Hello!"]);
  });
});
