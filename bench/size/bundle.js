// Each function bundles an entry of this folder with the built package, minified, as that bundler does by default.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { SourceMap } from "node:module";
import { tmpdir } from "node:os";
import { join, relative, resolve, sep } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { entries, root } from "../../scripts/entries.js";

const dist = join(root, "dist");
const nameOf = (path) => relative(dist, path).replaceAll(sep, "/");

/** Other packages stay outside the bundle. */
const isOtherPackage = (id) => /^[@a-z][^:]*$/.test(id) && !entries.some(({ specifier }) => specifier === id);

const describe = (code) => ({
  code,
  minified: Buffer.byteLength(code),
  gzipped: gzipSync(code, { level: 9 }).length,
});

/** `bundled` matches other packages to take in. Only this bundle tells its `files` and their bytes. */
export async function withVite(entry, { bundled, mode = "production" } = {}) {
  const { output } = await build({
    configFile: false,
    root: import.meta.dirname,
    logLevel: "error",
    define: { "process.env.NODE_ENV": JSON.stringify(mode) },
    build: {
      outDir: dist,
      assetsDir: "",
      write: false,
      sourcemap: "hidden",
      modulePreload: false,
      rolldownOptions: {
        input: join(import.meta.dirname, entry),
        external: (id) => isOtherPackage(id) && !bundled?.test(id),
        output: { codeSplitting: false },
      },
    },
  });
  const { code, map, modules } = output[0];
  return {
    ...describe(code),
    /** The files that left any code in the bundle, from dist/. */
    files: Object.keys(modules)
      .filter((id) => modules[id].renderedLength && !id.startsWith("\0"))
      .map(nameOf),
    bytesByFile: () => attribute(code, map),
  };
}

export async function withEsbuild(entry) {
  const { esbuild } = await import("../bundlers/index.js");
  const leaveOut = ({ path }) => (isOtherPackage(path) ? { external: true, sideEffects: false } : undefined);
  const { outputFiles } = await esbuild.build({
    entryPoints: [join(import.meta.dirname, entry)],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
    // The checkout's tsconfig.json is not an app's.
    tsconfigRaw: {},
    plugins: [{ name: "other packages", setup: (build) => build.onResolve({ filter: /^[@a-z]/ }, leaveOut) }],
  });
  return describe(outputFiles[0].text);
}

export async function withWebpack(entry) {
  const { webpack } = await import("../bundlers/index.js");
  const path = mkdtempSync(join(tmpdir(), "modulist-size-"));
  try {
    const stats = await promisify(webpack)({
      mode: "production",
      context: import.meta.dirname,
      entry: `./${entry}`,
      experiments: { outputModule: true },
      output: { path, filename: "main.js", module: true, asyncChunks: false },
      externals: ({ request }, done) => done(null, isOtherPackage(request) ? request : undefined),
    });
    if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
    return describe(readFileSync(join(path, "main.js"), "utf8"));
  } finally {
    rmSync(path, { recursive: true });
  }
}

function attribute(code, map) {
  const origins = new SourceMap(JSON.parse(map.toString()));
  const bytes = new Map();
  code.split("\n").forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      const source = origins.findEntry(line, column).originalSource;
      bytes.set(source, (bytes.get(source) ?? 0) + Buffer.byteLength(text[column]));
    }
  });
  return [...bytes]
    .map(([source, count]) => [source ? nameOf(resolve(dist, source)) : "(imports)", count])
    .sort((a, b) => b[1] - a[1]);
}
