// Runs the specs, type tests and samples of each released commit, as git has them, against today's lib/.
// Arguments name spec files to run in place of all of them, and skip the type tests. --commit chooses one release.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { RELEASES, root } from "./entries.js";
import { RETIRED } from "./retired.js";

/** These check the checkout's own manual, benchmark, lock files and imports, and not a program. */
const NOT_PROGRAMS = ["spec/docs/**", "spec/package/**", "spec/bench/**", "spec/features/contract.spec.ts"];

function unpack(commit, folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const paths = ["spec", "samples", "tsconfig.json", ".mocharc.json"];
  const archive = execFileSync("git", ["archive", commit, ...paths], { cwd: root, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  // With these, "redux-modulist" is today's library.
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  for (const name of ["lib", "node_modules"]) symlinkSync(join(root, name), join(folder, name), "junction");
}

function passes(cwd, tool, args) {
  const script = join(root, "node_modules", tool);
  return spawnSync(process.execPath, [script, ...args], { cwd, stdio: "inherit" }).status === 0;
}

function specsPass(folder, files) {
  const literal = (text) => text.replace(/[^\w ]/g, "\\$&");
  const retired = Object.keys(RETIRED).map(literal).join("|");
  return passes(folder, "mocha/bin/mocha.js", [
    ...files,
    ...["--require", join(root, "scripts/newWarnings.js")],
    ...NOT_PROGRAMS.flatMap((pattern) => ["--ignore", pattern]),
    ...(retired ? ["--grep", `(${retired})$`, "--invert"] : []),
  ]);
}

/** Whether each check of a release passed. A file that the release lacks is no check. */
function check(commit, files) {
  const folder = join(root, ".released", commit.slice(0, 7));
  console.log(`Release ${commit.slice(0, 7)}`);
  unpack(commit, folder);
  const present = files.filter((file) => file.includes("*") || existsSync(join(folder, file)));
  const results = [];
  if (present.length) results.push(specsPass(folder, present));
  if (!files.length) {
    results.push(specsPass(folder, ["spec/**/*.spec.{ts,tsx}"]));
    for (const project of ["spec/types", "."])
      results.push(passes(folder, "typescript/bin/tsc", ["-p", project]));
  }
  if (results.includes(false))
    console.error(`Release ${commit.slice(0, 7)} failed. Its files are kept in ${folder}`);
  else rmSync(folder, { recursive: true });
  return results;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { commit: { type: "string" } },
});
const commits = RELEASES.filter((commit) => commit.startsWith(values.commit ?? ""));
const results = commits.flatMap((commit) => check(commit, positionals));

console.log(`${Object.keys(RETIRED).length} retired specs were left out. scripts/retired.js says why.`);
if (!results.length) console.error(`Nothing was run. The releases are ${RELEASES.join(" and ")}.`);
if (!results.length || results.includes(false)) process.exitCode = 1;
