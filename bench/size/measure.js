import { buildLibrary } from "../build.js";
import { bundle } from "./bundle.js";

/** What our own code in a minimal app should weigh, in gzipped bytes. */
export const SIZE_TARGET = 20_000;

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
