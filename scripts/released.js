// Runs the specs, type tests and samples of the released commit, as git has them, against today's lib/.
// Arguments name spec files to run in place of all of them, and skip the type tests.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";

const RELEASED = "dcfe598b790211dac441b8e795d51f4802e2af6b";

/** Titles of released specs that assert a fault or a refusal which has since been removed, and what replaced it. */
const RETIRED = {
  "app.child says what to do when a module is read that it does not track": "A child tracks what it uses.",
  "explains a read of parent state that is not tracked": "A scope tracks what it uses.",
  "a model refuses reducers as a function": "A model takes createSlice's `create` notation.",
  "actions refuses no function": "Modulist.actions makes a creator for each name.",
};

/** These check the checkout's own manual and lock files, not the library. */
const NOT_PROGRAMS = ["spec/docs/**", "spec/package/**"];

const root = join(import.meta.dirname, "..");
const folder = join(root, ".released");

function unpack() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const paths = ["spec", "samples", "tsconfig.json", ".mocharc.json"];
  const archive = execFileSync("git", ["archive", RELEASED, ...paths], { cwd: root, maxBuffer: Infinity });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  // With these, "redux-modulist" is today's library.
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  for (const name of ["lib", "node_modules"]) symlinkSync(join(root, name), join(folder, name), "junction");
}

function passes(tool, ...args) {
  const script = join(root, "node_modules", tool);
  return spawnSync(process.execPath, [script, ...args], { cwd: folder, stdio: "inherit" }).status === 0;
}

const files = process.argv.slice(2);
const literal = (text) => text.replace(/[^\w ]/g, "\\$&");
const retired = Object.keys(RETIRED).map(literal).join("|");

unpack();
const results = [
  passes(
    "mocha/bin/mocha.js",
    ...(files.length ? files : ["spec/**/*.spec.{ts,tsx}"]),
    ...NOT_PROGRAMS.flatMap((pattern) => ["--ignore", pattern]),
    ...(retired ? ["--grep", `(${retired})$`, "--invert"] : []),
  ),
  ...(files.length ? [] : ["spec/types", "."].map((project) => passes("typescript/bin/tsc", "-p", project))),
];
for (const [title, now] of Object.entries(RETIRED)) console.log(`Left out: "${title}". ${now}`);
if (results.includes(false)) process.exitCode = 1;
else rmSync(folder, { recursive: true });
