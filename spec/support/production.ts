import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";

/** Runs a script in a process of its own, in production mode. It must end by itself and print only JSON. */
export async function runInProduction(script, ...args) {
  const flags = [
    "--expose-gc",
    // Optimised code lives in the heap too, and arrives over thousands of rounds.
    "--no-opt",
    // Freeing the compiler's unused code would offset a small leak.
    "--no-flush-bytecode",
    "--import=./spec/support/register.js",
    "--conditions=modulist-source",
    "--disable-warning=DEP0180",
  ];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [...flags, script, ...args], {
    cwd: join(import.meta.dirname, "../.."),
    env: { ...process.env, NODE_ENV: "production", NODE_V8_COVERAGE: "" },
    timeout: 170_000,
  });
  expect(stderr).to.equal("");
  return JSON.parse(stdout);
}
