import { readFileSync } from "node:fs";
import { expect } from "chai";
import * as inversify from "inversify";
import * as library from "redux-modulist";
import ts from "typescript";
import { useApps } from "../app/support.js";

const { provideValue } = library;

/** The specs are compiled without decorators, so this file is compiled here, as a user's build would. */
function compile(emitDecoratorMetadata) {
  const source = readFileSync(new URL("decorated/checkout.ts", import.meta.url), "utf8");
  const compilerOptions = {
    module: "commonjs",
    target: "es2022",
    experimentalDecorators: true,
    emitDecoratorMetadata,
  };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const exports: any = {};
  new Function("require", "exports", outputText)(
    (name) => (name === "inversify" ? inversify : library),
    exports,
  );
  return exports;
}

describe("classes in decorator syntax", () => {
  const { create, log } = useApps();

  for (const hasMetadata of [false, true]) {
    it(`are built and destroyed ${hasMetadata ? "with" : "without"} emitDecoratorMetadata`, async () => {
      const { Cart, Checkout, Fee, Gateway, Log } = compile(hasMetadata);
      const bindings = [provideValue(Log, log), provideValue(Fee, 1), provideValue(Fee, 2)];
      const app = create({ modules: [Checkout], bindings });
      expect(app.get(Checkout)).to.include({
        gateway: app.get(Gateway),
        cart: app.get(Cart),
        currency: "EUR",
      });
      expect(app.get(Checkout).fees).to.eql([1, 2]);
      await app.dispose();
      expect(log).to.eql(["open", "closed"]);
    });
  }

  it("take a parameter's class from emitted metadata", () => {
    const { Gateway, Log, Refunds } = compile(true);
    const app = create({ modules: [Refunds], bindings: [provideValue(Log, [])] });
    expect(app.get(Refunds).gateway).to.equal(app.get(Gateway));
  });
});
