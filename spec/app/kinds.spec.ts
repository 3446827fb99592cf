import { expect } from "chai";
import { add, counter, failure, labels, throwing, useApps } from "./support.js";

describe("the kinds of an app", () => {
  const { create, start, log, logged, faults } = useApps();
  const giving = (feature, hookParams) => ({ feature, assemble: () => ({ hookParams }) });

  it("add parameters to every hook", async () => {
    const A = logged("a", [], { init: ({ locale }) => log.push(locale) });
    await start({ modules: [A], features: [giving("i18n", { locale: "sv" })] });
    expect(log).to.include("sv");
  });

  it("may not give a hook parameter that another kind gives", async () => {
    const features = [giving("one", { db: 1 }), giving("two", { db: 2 })];
    const error = await failure(() => create({ features }));
    expect(error.code).to.equal("BAD_KIND");
    expect(error.message).to.include('Both "two" and "one" give the hook parameter "db"');
  });

  it("may not hide a hook parameter of the app", async () => {
    const error = await failure(() => create({ features: [giving("one", { dispatch: 1 })] }));
    expect(error.message).to.include('"one" and the app give the hook parameter "dispatch"');
  });

  it("can use each other, whichever is listed first", () => {
    const gatherer = {
      feature: "gatherer",
      assemble() {
        const taps = [];
        const middleware = () => (next) => (action) => (taps.forEach((tap) => tap(action)), next(action));
        return { api: { tap: (tap) => taps.push(tap) }, middleware };
      },
    };
    const audit = {
      feature: "audit",
      assemble: (app) => void app.feature(gatherer).tap(({ type }) => log.push(type)),
    };
    const A = counter("a");
    add(create({ modules: [A], features: [audit, gatherer] }), A);
    expect(log).to.eql(["@modulist/load", "a/add"]);
  });

  it("may not ask for each other while they are assembled", async () => {
    const hen = { feature: "hen", assemble: (app) => app.feature(egg) };
    const egg = { feature: "egg", assemble: (app) => app.feature(hen) };
    const error = await failure(() => create({ features: [hen] }));
    expect(error.code).to.equal("KIND_CYCLE");
    expect(error.message).to.include("hen, egg");
  });

  it("are assembled once, when their first module arrives, and disposed after the last has left", async () => {
    const kind = {
      feature: "job",
      assemble() {
        log.push("assemble");
        return { add: (name) => () => log.push(`undo ${name}`), dispose: () => log.push("dispose") };
      },
    };
    const app = await start();
    expect(log).to.eql([]);
    for (const name of ["a", "b"]) await app.load(counter(name, [], { job: name }, [kind]));
    await app.dispose();
    expect(log).to.eql(["assemble", "undo b", "undo a", "dispose"]);
  });

  for (const step of ["add", "afterAdd", "start"]) {
    it(`fail the whole load by throwing in ${step}`, async () => {
      const kind = { feature: "job", assemble: () => ({ [step]: throwing("refused") }) };
      const app = await start();
      const error = await failure(app.load(counter("a", [counter("b")], { job: true }, [kind])));
      expect(error).to.include({ code: "START_FAILED", feature: "job" });
      expect([labels(app), app.store.getState(), faults().length]).to.eql([[], {}, 1]);
    });
  }

  it("leave no state behind by dispatching in a load that then fails", async () => {
    const assemble = ({ store }) => ({
      add: () => void store.dispatch({ type: "a/add" }),
      afterAdd: throwing("refused"),
    });
    const app = await start({ preloadedState: { a: { count: 5 } } });
    await failure(app.load(counter("a", [counter("b")], { job: true }, [{ feature: "job", assemble }])));
    expect([app.store.getState(), faults().length]).to.eql([{ a: { count: 5 } }, 1]);
  });

  it("are all undone even if one undo throws", async () => {
    const undoing = (feature, undo) => ({ feature, assemble: () => ({ add: () => undo }) });
    const kinds = [undoing("good", () => log.push("undone")), undoing("bad", throwing("stuck"))];
    const app = await start();
    (await app.load(counter("a", [], { good: 1, bad: 1 }, kinds))).release();
    expect([log, labels(app)]).to.eql([["undone"], []]);
    expect(faults().map(({ module, feature }) => [module, feature])).to.eql([["a", "bad"]]);
  });
});
