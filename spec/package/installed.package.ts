import { expect } from "chai";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "vite";
import { commitCopy, installConsumer, packOnce, readJson, root, run, runTool } from "./install.js";

const { exports } = readJson(join(root, "package.json"));
const entries = Object.keys(exports).filter((entry) => exports[entry].types);
const needsOptionalPeer = ["./saga", "./logic", "./router"];

const runGraph = (folder: string, ...args: string[]) => JSON.parse(run(folder, process.execPath, ...args));

function expectWorkingGraph({ state, items, types, errors }: any): void {
  expect(state.shop.todos).to.deep.equal({ items: ["buy milk"], filter: "done" });
  expect(items).to.deep.equal(["buy milk"]);
  expect(types).to.deep.equal(["adder/ADD", "shop.todos/setFilter"]);
  expect(errors.misspelt).to.include({ name: "ModulistError", code: "UNKNOWN_FEATURE" });
  expect(errors.misspelt.message).to.include('"shop.cart"');
  expect(errors.duplicate).to.include({ code: "DUPLICATE_NAME" });
  expect(errors.duplicate.message).to.include('"adder"');
  expect(errors.missing).to.include({ code: "MISSING_BINDING" });
  expect(errors.missing.message).to.include("Prefix");
}

function importEntries(folder: string, list: string[]): void {
  const code = list.map((entry) => `import "redux-modulist${entry.slice(1)}";`).join("");
  run(folder, process.execPath, "--input-type=module", "--eval", code);
}

function itRunsAGraph(project: () => string): void {
  it("brings no optional peer along", () => {
    expect(
      readdirSync(join(project(), "node_modules")).filter((name) =>
        /redux-(saga|logic)|react-router/.test(name),
      ),
    ).to.be.empty;
  });

  it("runs a module graph by import", () => expectWorkingGraph(runGraph(project(), "import.js")));

  it("runs a module graph by require()", () => expectWorkingGraph(runGraph(project(), "require.cjs")));
}

describe("the package, outside the checkout", () => {
  let scratch: string;
  let gitUrl: string;

  before("copy the work tree", () => {
    scratch = mkdtempSync(join(tmpdir(), "modulist-package-"));
    gitUrl = commitCopy(join(scratch, "source"));
  });

  after(() => rmSync(scratch, { recursive: true, force: true }));

  describe("from npm pack", () => {
    let tarball: string;
    let project: string;

    before("pack and install", () => {
      tarball = packOnce();
      project = join(scratch, "packed");
      installConsumer(project, `file:${tarball}`, ["@types/react"]);
    });

    it("passes publint", () => void runTool(scratch, "publint", "publint", "run", tarball, "--strict"));

    it("passes attw", () => void runTool(scratch, "@arethetypeswrong/cli", "attw", tarball));

    itRunsAGraph(() => project);

    it("loads its other entries with no optional peer", () => {
      importEntries(
        project,
        entries.filter((entry) => !needsOptionalPeer.includes(entry)),
      );
    });

    it("loads every entry once the optional peers are there", () => {
      const complete = join(scratch, "complete");
      installConsumer(complete, `file:${tarball}`, ["redux-saga", "redux-logic", "react-router"]);
      importEntries(complete, entries);
    });

    it('keeps each "use client" directive first in its file', () => {
      const installed = join(project, "node_modules/redux-modulist");
      const isClient = (path: string) =>
        /^(\s|\/\/.*\n|\/\*[^]*?\*\/)*"use client";/.test(readFileSync(path, "utf8"));
      const sources = readdirSync(join(installed, "lib"), { recursive: true, encoding: "utf8" }).filter(
        (file) =>
          /\.tsx?$/.test(file) && /^"use client";/m.test(readFileSync(join(installed, "lib", file), "utf8")),
      );
      expect(sources).not.to.be.empty;
      for (const source of sources) {
        const built = join(installed, "dist", source.replace(/\.tsx?$/, ".js"));
        expect(existsSync(built) && isClient(built), source).to.equal(true);
      }
    });

    it("works where code may not be made from strings", () => {
      expectWorkingGraph(runGraph(project, "--disallow-code-generation-from-strings", "import.js"));
    });

    it("has the same state keys, action types and module names in errors when minified", async () => {
      await build({
        root: project,
        configFile: false,
        logLevel: "error",
        build: {
          minify: true,
          modulePreload: false,
          outDir: "minified",
          rolldownOptions: { input: join(project, "import.js"), output: { entryFileNames: "main.js" } },
        },
      });
      expect(readFileSync(join(project, "minified/main.js"), "utf8")).not.to.include("AdderFactory");

      const minified = runGraph(project, "minified/main.js");
      const plain = runGraph(project, "import.js");
      expectWorkingGraph(minified);
      expect([minified.state, minified.types]).to.deep.equal([plain.state, plain.types]);
    });

    for (const [module, resolution] of [
      ["NodeNext", "NodeNext"],
      ["ESNext", "Bundler"],
    ] as const) {
      it(`lets a library emit declarations for unannotated modules, under ${resolution} resolution`, () => {
        const library = join(project, "library");
        const options = [
          "--strict",
          "--target",
          "ES2022",
          "--module",
          module,
          "--moduleResolution",
          resolution,
        ];
        const tsc = (...args: string[]) => runTool(library, "typescript", "tsc", ...options, ...args);
        tsc("modules.ts", "extras.ts", "--declaration", "--skipLibCheck", "--outDir", "out");
        for (const file of ["out/modules.d.ts", "out/extras.d.ts"]) {
          expect(readFileSync(join(library, file), "utf8")).not.to.match(/node_modules|redux-modulist\/dist/);
        }
        // With no --skipLibCheck, so that the emitted declarations and our own are checked too.
        tsc("user.ts", "--noEmit");
      });
    }

    it("infers a module's state where `strict` is off", () => {
      const options = ["--strict", "false", "--target", "ES2022", "--module", "NodeNext", "--skipLibCheck"];
      runTool(join(project, "library"), "typescript", "tsc", ...options, "--noEmit", "modules.ts");
    });
  });

  describe("from a git URL", () => {
    before("install", () => installConsumer(join(scratch, "cloned"), gitUrl));

    itRunsAGraph(() => join(scratch, "cloned"));
  });
});
