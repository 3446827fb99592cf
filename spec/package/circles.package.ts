import { expect } from "chai";
import { ESLint } from "eslint";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import tseslint from "typescript-eslint";

describe("the linter, on import circles in lib/", () => {
  let folder: string;

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "modulist-circles-"));
    mkdirSync(join(folder, "lib"));
  });

  afterEach(() => rmSync(folder, { recursive: true }));

  /** The circles that the checkout's configuration finds in a lib/ of these files. */
  async function circles(files: Record<string, string>) {
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, "lib", name), code);
    const results = await new ESLint({
      cwd: folder,
      overrideConfigFile: join(import.meta.dirname, "../../eslint.config.js"),
      overrideConfig: tseslint.configs.disableTypeChecked as ESLint.Options["overrideConfig"],
    }).lintFiles("lib");
    expect(results.filter(({ fatalErrorCount }) => fatalErrorCount)).to.eql([]);
    return results
      .flatMap(({ messages }) => messages)
      .filter(({ ruleId }) => ruleId === "layout/import-circle")
      .map(({ message }) => /: (.*)\.$/.exec(message)?.[1]);
  }

  const importsB = 'import "./b.js"; export const a = 1;';

  for (const back of [
    'import { a } from "./a.js";',
    'import type { A } from "./a.js";',
    'export type * from "./a.js";',
    'export * as all from "./a.js";',
    'type A = typeof import("./a.js");',
    'const load = () => import("./a.js");',
  ]) {
    it(`refuses both files of a circle that closes with: ${back}`, async () => {
      const found = await circles({ "a.ts": importsB, "b.tsx": `export const b = <p>it's</p>; ${back}` });
      expect(found).to.eql(["a.ts -> b.tsx -> a.ts", "b.tsx -> a.ts -> b.tsx"]);
    });
  }

  it("refuses only the file with run-time code, where the rest of the circle holds types", async () => {
    const found = await circles({
      "a.ts": 'import type { B } from "./b.js"; export const a: B = 1;',
      "b.ts": 'export type { B } from "./c.js";',
      "c.ts": 'import type { a } from "./a.js"; export type B = typeof a;',
    });
    expect(found).to.eql(["a.ts -> b.ts -> c.ts -> a.ts"]);
  });

  it("accepts a circle of types, and a file that imports from it", async () => {
    const found = await circles({
      "a.ts": 'import type { B } from "./b.js"; export const a: B = {};',
      "b.ts": 'import type { C } from "./c.js"; export interface B { c?: C }',
      "c.ts": 'import type { B } from "./b.js"; export interface C { b?: B }',
    });
    expect(found).to.eql([]);
  });

  it("accepts two ways to one file, and an import in a comment", async () => {
    const found = await circles({
      "a.ts": 'import "./b.js"; import "./c.js";',
      "b.ts": 'import "./c.js";',
      "c.ts": '// import "./a.js";\nexport const c = 1;',
    });
    expect(found).to.eql([]);
  });

  it("sees that a circle has been opened since it last ran", async () => {
    expect(await circles({ "a.ts": importsB, "b.ts": 'import "./a.js";' })).to.have.length(2);
    expect(await circles({ "b.ts": "export const b = 1;" })).to.eql([]);
  });
});
