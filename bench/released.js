import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { RELEASES, root } from "../scripts/entries.js";

/** Builds the last release from git, with its own scripts, for the side "released". */
export function buildRelease() {
  const folder = join(root, "bench/dist/released");
  if (existsSync(join(folder, "bench/dist/speed"))) return;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", RELEASES.at(-1)], { cwd: root, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  const script = 'import { buildLibrary } from "./bench/build.js"; buildLibrary("speed");';
  execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: folder, stdio: "inherit" });
}
