import { expect } from "chai";
import { assertNone, readText } from "./pages.js";

const page = "docs/errors.md";

describe(page, () => {
  if (process.env.DOC_PAGE && !process.env.DOC_PAGE.endsWith("errors.md")) return;

  it("lists every error code", () => {
    // The table of codes is private to its file, so its keys are read from the source.
    const codes = readText("lib/common/errors.ts").match(/(?<=^ {2})[A-Z][A-Z_\d]+(?=:)/gm) ?? [];
    expect(codes).to.include("MISSING_BINDING");
    const listed = new Set(readText(page).match(/\w+/g));
    assertNone(codes.filter((code) => !listed.has(code)).map((code) => `${page} lacks ${code}.`));
  });
});
