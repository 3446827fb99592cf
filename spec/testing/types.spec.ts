import { join } from "node:path";
import { expect } from "chai";
import ts from "typescript";

describe("the types of a module test", () => {
  it("accept partial fakes, refuse wrong ones, and follow the module", function () {
    this.timeout(180_000);
    const root = join(import.meta.dirname, "../..");
    const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const file = join(import.meta.dirname, "testModule.types.tsx");
    const program = ts.createProgram([file], options);
    const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
    expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).to.eql([]);
  });
});
