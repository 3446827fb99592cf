// Runs TypeScript through ts-node, and keeps what it compiles on disk. A process that finds every file there
// does not load the compiler at all, which is most of the time that a short one takes.
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const require = createRequire(import.meta.url);
const root = join(import.meta.dirname, "../..");
const cache = join(root, "node_modules/.cache/ts-node");

const hash = (...parts) => createHash("sha256").update(parts.join("\0")).digest("hex");

/** All that decides the output besides the file itself. ts-node reads the options in the working folder. */
const compiler = hash(
  require("ts-node/package.json").version,
  require("typescript/package.json").version,
  existsSync("tsconfig.json") && readFileSync("tsconfig.json", "utf8"),
  ...Object.entries(process.env).filter(([name]) => name.startsWith("TS_NODE_")),
);

/** TypeScript files import each other by the names of their output. */
export function resolve(specifier, context, next) {
  if (/^(\.|file:).*\.js$/.test(specifier) && context.parentURL?.startsWith("file:")) {
    const { href } = new URL(specifier, context.parentURL);
    const source = [href, href.replace(/js$/, "ts"), href.replace(/js$/, "tsx")].find((url) =>
      existsSync(new URL(url)),
    );
    return next(source ?? specifier, context);
  }
  return next(specifier, context);
}

export async function load(url, context, next) {
  if (!/^file:[^?]*\.tsx?(\?|$)/.test(url)) return next(url, context);
  // The address counts, because the source map names it.
  const entry = join(cache, hash(compiler, url, readFileSync(new URL(url), "utf8")));
  if (!existsSync(entry)) {
    const tsNode = await import("ts-node/esm");
    const { source } = await tsNode.load(url, { ...context, format: "module" }, next);
    // Renamed into place, so that another process never reads half an entry.
    const draft = `${entry}.${randomUUID()}`;
    mkdirSync(cache, { recursive: true });
    writeFileSync(draft, source);
    renameSync(draft, entry);
  }
  return { format: "module", source: readFileSync(entry, "utf8"), shortCircuit: true };
}
