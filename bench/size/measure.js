import { withEsbuild, withVite, withWebpack } from "./bundle.js";

/** `budget` is the most that our own code may weigh in a minimal app, in gzipped bytes. CI fails beyond it. */
export const BUNDLERS = {
  Vite: { bundle: withVite, budget: 31_500 },
  webpack: { bundle: withWebpack, budget: 33_500 },
  esbuild: { bundle: withEsbuild, budget: 34_500 },
};

/** An entry's bundle from each bundler, by the bundler's name. */
export async function bundleWithEach(entry) {
  const bundles = {};
  for (const [name, { bundle }] of Object.entries(BUNDLERS)) bundles[name] = await bundle(entry);
  return bundles;
}

/** The minimal app: our `own` code from each bundler, and the `total` with inversify from Vite. */
export async function measureSize() {
  return {
    own: await bundleWithEach("minimal.js"),
    total: await withVite("minimal.js", { bundled: /^(inversify|@inversifyjs\/|reflect-metadata)/ }),
  };
}
