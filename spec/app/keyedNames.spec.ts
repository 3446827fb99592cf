import { expect } from "chai";
import { keyed, lazy, statesOf } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, counter, useApps } from "./support.js";

describe("the name of a keyed instance", () => {
  useCleanConsole();
  const { start } = useApps();

  const cases = [
    ["src/a.ts", "row#src%2Fa.ts"],
    ["50%", "row#50%25"],
    ["a%20b", "row#a%2520b"],
    ["/find?in=a%2Fb", "row#%2Ffind?in=a%252Fb"],
    ["line\n/two", "row#line\n%2Ftwo"],
  ];
  for (const [key, instance] of cases) {
    for (const name of [instance, `row#${key}`]) {
      it(`is found as ${JSON.stringify(name)}`, async () => {
        const Row = counter("row");
        const app = await start({ modules: [keyed(Row, key)] });
        expect(app.get(name)).to.equal(app.get(keyed(Row, key)));
        expect([app.get(name).instance, app.has(name), app.status(name)]).to.eql([instance, true, "ready"]);
      });

      it(`is loaded by its lazy id as ${JSON.stringify(name)}`, async () => {
        const app = await start({ modules: [lazy("row", async () => counter("row"))] });
        expect((await app.load(name)).module.instance).to.equal(instance);
      });

      it(`is spared by a reset as ${JSON.stringify(name)}`, async () => {
        const Row = counter("row");
        const app = await start({ modules: [keyed(Row, key), keyed(Row, "other")] });
        for (const each of [key, "other"]) add(app, keyed(Row, each));
        app.reset({ except: [name] });
        expect(statesOf(Row, app.store.getState())).to.eql({ [key]: { count: 1 }, other: { count: 0 } });
      });
    }
  }

  it("is read as escaped where it could be either", async () => {
    const Row = counter("row");
    const app = await start({ modules: [keyed(Row, "a/b"), keyed(Row, "a%2Fb")] });
    expect(app.get("row#a%2Fb")).to.equal(app.get(keyed(Row, "a/b")));
    expect(app.get("row#a%252Fb")).to.equal(app.get(keyed(Row, "a%2Fb")));
  });
});
