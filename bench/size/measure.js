import { buildLibrary } from "../build.js";
import { bundle } from "./bundle.js";

/** The most that our own code in a minimal app may weigh, in gzipped bytes. */
export const SIZE_LIMIT = 10_000;

/** Bundles the minimal app without and with inversify. */
export async function measureSize() {
  const library = buildLibrary("size");
  return {
    library,
    own: await bundle("minimal.js", library),
    total: await bundle("minimal.js", library, /^(inversify|@inversifyjs\/|reflect-metadata)/),
  };
}
