import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";

const lib = resolve(import.meta.dirname, "../../lib");
const features = join(lib, "features");
const parse = (file: string) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
const target = (file: string, { text }: ts.StringLiteral) => relative(lib, resolve(dirname(file), text));

/** What a file imports or re-exports from lib/, as "file name". The name "*" stands for a whole file. */
function borrowed(file: string): string[] {
  return parse(file).statements.flatMap((node) => {
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) return [];
    const from = node.moduleSpecifier as ts.StringLiteral | undefined;
    if (!from?.text.startsWith(".")) return [];
    const names = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
    const list =
      names && "elements" in names
        ? names.elements.map((each) => (each.propertyName ?? each.name).text)
        : ["*"];
    return list.map((name) => `${target(file, from)} ${name}`);
  });
}

/** Helpers and the read tracker know nothing of an app, so a user's kind could bring its own. */
const SHARED = /^(features|common|tracking)\b/;

describe("the shipped kinds", () => {
  it("use nothing of the library that a user's kind could not", () => {
    const offered = new Set(borrowed(join(lib, "index.ts")));
    const isPublic = (item: string) => offered.has(item) || offered.has(item.replace(/ .*/, " *"));
    const files = readdirSync(features, { recursive: true, encoding: "utf8" }).filter((file) =>
      /\.tsx?$/.test(file),
    );
    const hidden = files.flatMap((file) =>
      borrowed(join(features, file))
        .filter((item) => !SHARED.test(item) && !isPublic(item))
        .filter((item) => !(file === "views.ts" && item.startsWith(join("react", "view.js"))))
        .map((item) => `${file}: ${item}`),
    );
    expect(files).to.include("middleware.ts");
    expect(hidden).to.eql([]);
  });
});
