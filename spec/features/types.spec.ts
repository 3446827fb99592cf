import { expect } from "chai";
import { join } from "node:path";
import ts from "typescript";

const HEAD = `import { effect, Modulist } from "redux-modulist";
const initialState = { items: [] as string[], page: 0 };
`;

/** Each wrong config, and what the first line of its error says. */
const wrong = {
  "a misspelt option": ["model: Modulist.model({ initialState, reducer: {} })", "'reducer'"],
  "a name left from createSlice": ['model: Modulist.model({ name: "a", initialState })', "'name'"],
  "no initial state": ["model: Modulist.model({ reducers: {} })", "initialState"],
  "bare options": ["model: { initialState }", "'initialState'"],
  "a case reducer's result": [
    'model: Modulist.model({ initialState, reducers: { go: (state) => ({ ...state, page: "1" }) } })',
    "reducers.go returns the wrong type for page",
  ],
  "a case reducer that takes a payload": [
    "model: Modulist.model({ initialState, reducers: { go(state, page: number) {} } })",
    "reducers.go takes an action",
  ],
  "an effect that is no function": [
    "model: Modulist.model({ initialState, effects: { go: 1 } })",
    "effects.go is not a function",
  ],
  "an effect's result": [
    "model: Modulist.model({ initialState, effects: { go: async () => ({ items: 1 }) } })",
    "effects.go returns the wrong type for items",
  ],
  "the same in effect()": [
    "model: Modulist.model({ initialState, effects: { go: effect(async () => ({ items: 1 })) } })",
    "effects.go returns the wrong type for items",
  ],
  "an effect's stray key": [
    "model: Modulist.model({ initialState, effects: { go: async () => ({ page: 1, itms: [] }) } })",
    "effects.go returns the key itms",
  ],
  "a reducer beside it": [
    "model: Modulist.model({ initialState }), reducers: (state = 0) => state",
    "`reducers`, not both",
  ],
};

describe("the type error for a model of the wrong shape", function () {
  this.timeout(120_000);
  const firstLines = [];

  before(() => {
    const root = join(import.meta.dirname, "../..");
    const file = join(root, "spec/wrong-models.ts");
    const text =
      HEAD +
      Object.values(wrong)
        .map(([config]) => `Modulist({ name: "m", ${config} });`)
        .join("\n");
    const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
    const host = ts.createCompilerHost(options);
    const { readFile } = host;
    host.readFile = (name) => (join(name) === file ? text : readFile(name));
    const program = ts.createProgram([file], options, host);
    const source = program.getSourceFile(file);
    for (const { start, messageText } of program.getSemanticDiagnostics(source)) {
      const at = source.getLineAndCharacterOfPosition(start).line - HEAD.match(/\n/g).length;
      firstLines[at] ??= ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0];
    }
  });

  Object.entries(wrong).forEach(([what, [, text]], at) => {
    it(`names the key in a short first line: ${what}`, () => {
      expect(firstLines[at]).to.include(text).and.have.length.below(400);
    });
  });
});
