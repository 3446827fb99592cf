// Makes a user's project from the files in project/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { entries, manifest, root } from "../../../scripts/entries.js";

const { CommonJS, ES2020 } = ts.ModuleKind;

function compile(code: string, module: ts.ModuleKind): string {
  // Jest reads this comment only at the very top.
  const [pragma = ""] = /^\/\*\* @jest.*\n/.exec(code) ?? [];
  const compilerOptions = { module, target: ts.ScriptTarget.ES2020 };
  return pragma + ts.transpileModule(code.slice(pragma.length), { compilerOptions }).outputText;
}

/** The files are written once, in TypeScript, and each project gets them as its users would have written them. */
const languages = {
  commonjs: (code: string) => ({ js: compile(code, CommonJS) }),
  module: (code: string) => ({ js: compile(code, ES2020) }),
  typescript: (code: string) => ({ ts: code.replace(/(?<="\.\/\w+)\.js"/g, '"') }),
  // Side by side, as CommonJS and as ES modules.
  node16: (code: string) => ({ ts: code, mts: code.replace(/(?<="\.\/\w+)\.js"/g, '.mjs"') }),
};

export type Language = keyof typeof languages;

/** A file that imports every entry of the package, or all but some. */
export function importEntries(...except: string[]): string {
  const names = entries.map(({ specifier }) => specifier).filter((name) => !except.includes(name));
  return [
    ...names.map((name, at) => `import * as entry${at} from "${name}";`),
    `export const entries = { ${names.map((name, at) => `"${name}": entry${at}`).join(", ")} };`,
  ].join("\n");
}

export function writeFiles(folder: string, files: Record<string, string | object>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

/** The named files of project/, and entries.ts, which imports every entry of the package. */
export function sources(language: Language, names: string[]): Record<string, string> {
  const read = (name: string) => readFileSync(join(import.meta.dirname, "project", name), "utf8");
  const files = [["entries.ts", importEntries()], ...names.map((name) => [name, read(name)])];
  return Object.fromEntries(
    files.flatMap(([name, code]) =>
      name.endsWith(".cjs")
        ? [[name, code]]
        : Object.entries(languages[language](code)).map(([ending, text]) => [
            name.replace(/ts(?=x?$)/, ending),
            text,
          ]),
    ),
  );
}

/** spec/types as a project of its own, in which "redux-modulist" is the installed package. */
export function typeTests(exclude: string[] = []): Record<string, string | object> {
  const folder = join(root, "spec/types");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.tsx?$/.test(name),
  );
  const read = (name: string) =>
    // The same type, in a form that React Redux 9.0 has too.
    readFileSync(join(folder, name), "utf8").replace(/useDispatch\.withTypes(<\w+>)\(\)/g, "useDispatch$1");
  const { compilerOptions } = JSON.parse(readFileSync(join(root, "tsconfig.json"), "utf8"));
  return {
    ...Object.fromEntries(names.map((name) => [`type-tests/${name}`, read(name)])),
    "type-tests/package.json": { type: "module" },
    "type-tests/tsconfig.json": { compilerOptions: { ...compilerOptions, customConditions: [] }, exclude },
  };
}

/** Those of the checkout's own packages that some files import. */
export function importedBy(files: Record<string, unknown>): string[] {
  const text = Object.values(files).join();
  return Object.keys(manifest.devDependencies).filter((name) => new RegExp(`from "${name}["/]`).test(text));
}
