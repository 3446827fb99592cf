import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** Compiles lib/ as the package's build does, into a fresh bench/dist/<name>, and gives that folder. */
export function buildLibrary(name) {
  const folder = join(root, "bench/dist", name);
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--outDir", folder, "--noCheck", "--declaration", "false", "--declarationMap", "false"];
  rmSync(folder, { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [tsc, "-p", "tsconfig.build.json", ...flags], {
    cwd: root,
    stdio: "inherit",
  });
  if (status !== 0) throw new Error("lib/ did not compile.");
  return folder;
}
