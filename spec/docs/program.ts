import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import type { Example } from "./examples.js";
import { readText, root } from "./pages.js";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

// Coverage is what the specs reach, not what the docs do; measuring tsc would also slow it severalfold.
const env = { ...process.env, NODE_V8_COVERAGE: "" };

export interface Program {
  /** The compiler's complaints, each starting with its page and line, or with a file outside the docs. */
  problems: string[];
  /** Runs one example in a process of its own, and throws what it printed if it fails or never ends. */
  run(example: Example): void;
  remove(): void;
}

/** The package's own name, mapped to the copy of lib/ that is compiled along with the examples. */
function compiledManifest(): object {
  const { name, exports } = JSON.parse(readText("package.json")) as {
    name: string;
    exports: Record<string, { "modulist-source"?: string }>;
  };
  const targets = Object.entries(exports).map(([entry, target]) => [
    entry,
    target["modulist-source"]?.replace(/\.tsx?$/, ".js"),
  ]);
  return { name, type: "module", exports: Object.fromEntries(targets) };
}

/** Compiles the examples as one program. It is inside the checkout, so that they can import what it has. */
export function compile(examples: Example[]): Program {
  mkdirSync(join(root, ".doc-blocks"), { recursive: true });
  const folder = mkdtempSync(join(root, ".doc-blocks", "run-"));
  const prefix = relative(root, folder).replaceAll(sep, "/");

  function write(path: string, text: string): void {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }

  // The padding gives each line the number that it has in the page.
  for (const { file, line, code } of examples) write(file, "\n".repeat(line) + code);
  write("out/package.json", JSON.stringify(compiledManifest()));
  write(
    "tsconfig.json",
    JSON.stringify({
      extends: join(root, "tsconfig.json"),
      compilerOptions: {
        allowJs: true,
        checkJs: true,
        moduleDetection: "force",
        types: ["node", "mocha", "vite/client"],
        noEmit: false,
        rootDir: root,
        outDir: "out",
      },
      include: [],
      files: examples.map(({ file }) => file),
    }),
  );

  const node = (args: string[], timeout?: number) =>
    spawnSync(process.execPath, args, { cwd: root, env, encoding: "utf8", timeout });

  /** Rewrites the places in a compiler message or a stack trace as `page:line`. */
  const inPages = (text: string): string =>
    examples.reduce(
      (result, { file, page }) =>
        result.replaceAll(join(folder, file), page).replaceAll(`${prefix}/${file}`, page),
      text.replace(/^(\S+)\((\d+),\d+\)/gm, "$1:$2"),
    );

  const { status, stdout, stderr } = node([tsc, "-p", folder, "--pretty", "false"]);

  return {
    problems:
      status === 0
        ? []
        : inPages(stdout + stderr || "tsc was stopped.")
            .trim()
            .split(/\r?\n(?=\S)/),
    run({ file, place }) {
      const script = join(folder, "out", prefix, file.replace(/\.([cm]?)[jt]sx?$/, ".$1js"));
      const { status, error, stderr } = node(["--enable-source-maps", script], 15_000);
      if (error)
        throw new Error(`${place} did not end. Does it leave a timer or a server running?`, { cause: error });
      if (status !== 0) throw new Error(`${place} failed:\n${inPages(stderr)}`);
    },
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
