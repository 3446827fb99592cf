import { examplesOf, markProblems } from "./examples.js";
import { assertNone, pagePaths, readPage } from "./pages.js";
import { compile, type Program } from "./program.js";

describe("the code in the docs", () => {
  const pages = pagePaths().map(readPage);
  const examples = pages.flatMap(examplesOf);

  for (const page of pages) {
    it(`${page.path} marks its blocks rightly, and quotes files exactly`, () =>
      assertNone(markProblems(page)));
  }

  if (!examples.length) return;

  describe("as one program", () => {
    let program: Program;

    before("compile", function () {
      this.timeout(300_000);
      program = compile(examples);
    });

    after(() => program?.remove());

    it("compiles under strict", () => assertNone(program.problems));

    for (const example of examples.filter(({ run }) => run)) {
      it(`${example.place} runs`, () => program.run(example));
    }
  });
});
