import { join } from "node:path";
import { compile } from "../scripts/compile.js";

export const root = join(import.meta.dirname, "..");

/** Compiles lib/ as the package's build does, into a fresh bench/dist/<name>, and gives that folder. */
export function buildLibrary(name) {
  const folder = join(root, "bench/dist", name);
  compile(folder, { noCheck: true, declaration: false, declarationMap: false });
  return folder;
}
