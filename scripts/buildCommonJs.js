// Adds to dist/ what tools need that cannot load ES modules, such as Jest. It starts from the output of build.js.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { entries, root } from "./entries.js";

const dist = join(root, "dist");

/** inversify ships as ES modules only, so what is built here has to contain it. */
const isInversify = (specifier) => /^(inversify$|@inversifyjs\/)/.test(specifier);

const read = (file) => readFileSync(file, "utf8");

function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** How the file `from` imports the declaration file `to`. */
const specifierOf = (from, to) =>
  `./${relative(dirname(from), to).replaceAll(sep, "/")}`.replace(/^\.\/\.\./, "..").replace(/d\.ts$/, "js");

/** One run for all entries, so that they share their chunks and so their state. */
const bundle = () =>
  build({
    cwd: root,
    input: Object.fromEntries(entries.map((entry) => [basename(entry.commonJs, ".cjs"), entry.module])),
    external: (specifier) => /^[@a-z][^:]*$/.test(specifier) && !isInversify(specifier),
    // Any other platform would settle `process.env.NODE_ENV` now.
    platform: "neutral",
    onLog(level, log, report) {
      // "use client" is for bundlers, and they take the ES modules.
      if (log.code !== "MODULE_LEVEL_DIRECTIVE") report(level === "warn" ? "error" : level, log);
    },
    output: {
      dir: join(dist, "commonjs"),
      format: "cjs",
      exports: "named",
      esModule: true,
      strict: true,
      entryFileNames: "[name].cjs",
      chunkFileNames: "shared/[name].cjs",
    },
  });

/** Each points at the ES declarations. A copy would make two of each branded type in a project that has both formats. */
function writeCommonJsTypes(chunks) {
  const ignore =
    "// @ts-ignore: only the types are an ES module; require() is given CommonJS, or can load it.";
  for (const { commonJs, commonJsTypes, types } of entries) {
    const file = join(root, commonJsTypes);
    const { exports } = chunks.find(({ fileName }) => fileName === basename(commonJs));
    const from = specifierOf(file, join(root, types));
    const lists = exports.includes("default") ? ["*", "{ default }"] : ["*"];
    write(file, lists.map((list) => `${ignore}\nexport ${list} from "${from}";\n`).join(""));
  }
}

/** `moduleResolution: node` cannot find inversify's types, so it gets a copy of ours and of those, joined by paths. */
function writeNode10Types() {
  const placeOf = (file) => {
    const [, dependency] = /.*node_modules[\\/](.*)/.exec(relative(root, file)) ?? [];
    return join(dist, "node10", dependency ? join("vendor", dependency) : relative(dist, file));
  };
  const files = new Set(entries.map(({ types }) => join(root, types)));
  for (const file of files) {
    const text = read(file)
      .replace(/^\/\/# sourceMappingURL=.*/m, "")
      .replace(/(?<=(?:from |import\()["'])[^"'\n]+/g, (specifier) => {
        const script = isInversify(specifier)
          ? fileURLToPath(import.meta.resolve(specifier))
          : /^\..*\.js$/.test(specifier) && join(dirname(file), specifier);
        const imported = script && script.replace(/js$/, "d.ts");
        // What does not exist is an example in a comment.
        if (!imported || !existsSync(imported)) return specifier;
        files.add(imported);
        return specifierOf(placeOf(file), placeOf(imported));
      });
    write(placeOf(file), text);
  }
}

function writeLicences() {
  const parts = readdirSync(join(root, "node_modules/@inversifyjs")).map((name) => `@inversifyjs/${name}`);
  const notices = ["inversify", ...parts].map((name) => {
    const folder = join(root, "node_modules", name);
    return `${name} ${JSON.parse(read(join(folder, "package.json"))).version}\n\n${read(join(folder, "LICENSE"))}`;
  });
  write(
    join(dist, "LICENSES.txt"),
    ["commonjs/ and node10/ contain these packages.\n", ...notices].join("\n"),
  );
}

for (const { subpath, module } of entries) {
  if (!existsSync(join(root, module))) throw new Error(`The entry "${subpath}" has no ${module}.`);
}
writeCommonJsTypes((await bundle()).output);
writeNode10Types();
writeLicences();
