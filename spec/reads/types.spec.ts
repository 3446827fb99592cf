import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";

describe("the compiler's complaint about a factory in place of a module", () => {
  it("names useModule in its first line, for each hook", function () {
    this.timeout(180_000);
    const root = join(import.meta.dirname, "../..");
    const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const file = join(import.meta.dirname, "mistakes.ts");
    const calls = ["useValues(Cart)", "useValues(Shop)", "useActions(Cart)", "useModuleState(Cart)"];
    const source = `
      import { inject, Modulist, useActions, useModuleState, useValues } from "redux-modulist";
      const Cart = () => Modulist({ name: "cart", model: Modulist.model({ initialState: { n: 0 } }) });
      const Shop = inject([], Cart);
      ${calls.join(";")};`;
    const host = ts.createCompilerHost(options);
    const program = ts.createProgram([file], options, {
      ...host,
      getSourceFile: (name, version) =>
        name === file ? ts.createSourceFile(name, source, version) : host.getSourceFile(name, version),
    });
    const firstLines = program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0]);
    expect(firstLines).to.have.length(calls.length);
    for (const line of firstLines) expect(line).to.include("useModule(Factory)");
  });
});
