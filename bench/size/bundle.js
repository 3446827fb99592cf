import { SourceMap } from "node:module";
import { join, relative, resolve, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";

/** Bundles an entry for production. Packages stay external, except those that `bundled` matches. */
export async function bundle(entry, library, bundled) {
  const isPackage = (id) => /^[@a-z]/.test(id) && !/^(redux-modulist$|[a-z]:)/.test(id);
  const outDir = join(library, "bundle");
  const { output } = await build({
    configFile: false,
    root: import.meta.dirname,
    logLevel: "error",
    resolve: { alias: { "redux-modulist": join(library, "index.js") } },
    build: {
      outDir,
      assetsDir: "",
      write: false,
      sourcemap: "hidden",
      modulePreload: false,
      rolldownOptions: {
        input: join(import.meta.dirname, entry),
        external: (id) => isPackage(id) && !bundled?.test(id),
        output: { codeSplitting: false },
      },
    },
  });
  const { code, map, modules } = output[0];
  const nameOf = (path) => relative(library, resolve(outDir, path)).replaceAll(sep, "/");
  return {
    ...sizeOf(code),
    /** The files that left any code in the bundle, from the library's root. */
    files: Object.keys(modules)
      .filter((id) => modules[id].renderedLength && !id.startsWith("\0"))
      .map(nameOf),
    bytesByFile: () => attribute(code, map, nameOf),
  };
}

const sizeOf = (code) => ({
  minified: Buffer.byteLength(code),
  gzipped: gzipSync(code, { level: 9 }).length,
});

function attribute(code, map, nameOf) {
  const origins = new SourceMap(JSON.parse(map.toString()));
  const bytes = new Map();
  code.split("\n").forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      const source = origins.findEntry(line, column).originalSource;
      bytes.set(source, (bytes.get(source) ?? 0) + Buffer.byteLength(text[column]));
    }
  });
  return [...bytes]
    .map(([source, count]) => [source ? nameOf(source) : "(imports)", count])
    .sort((a, b) => b[1] - a[1]);
}
