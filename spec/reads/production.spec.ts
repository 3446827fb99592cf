import { join } from "node:path";
import { expect } from "chai";
import { runInProduction } from "../support/production.js";

describe("useValues in production, where its getters are defined on demand", () => {
  it("gives an object that behaves like the values of app.bind", async () => {
    const { hook, bound } = await runInProduction(join(import.meta.dirname, "processes/values.tsx"));
    expect(hook).to.eql(bound);
    expect(hook).to.deep.include({ read: 4, call: 3, nested: { n: 4, note: "" }, frozen: [true, 4, 4] });
  }).timeout(60_000);
});
