import { buildLibrary } from "../build.js";
import { bundle } from "./bundle.js";

/** What our own code in a minimal app should weigh, in gzipped bytes. It is not met; see docs/performance.md. */
export const SIZE_TARGET = 10_000;

/** Just above what it does weigh. CI fails beyond this, so that it cannot grow unseen. */
export const SIZE_CEILING = 23_000;

/** Bundles the minimal app without and with inversify. */
export async function measureSize() {
  const library = buildLibrary("size");
  return {
    library,
    own: await bundle("minimal.js", library),
    total: await bundle("minimal.js", library, /^(inversify|@inversifyjs\/|reflect-metadata)/),
  };
}
