import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { CASES, PEERS } from "./cases.js";
import { compare } from "./statistics.js";

/** Runs one job in a process of its own, which is ended if any one step takes longer than `cap` seconds. */
export function runJob(job, cap) {
  const NODE_ENV = CASES[job.case].development ? "development" : "production";
  const script = join(import.meta.dirname, "worker.js");
  const child = spawn(process.execPath, ["--expose-gc", script, JSON.stringify(job)], {
    env: { ...process.env, NODE_ENV },
  });
  let last = {};
  let log = "";
  let timer;
  child.stderr.on("data", (text) => (log += text));
  createInterface({ input: child.stdout }).on("line", (line) => {
    if (!line.startsWith("{")) return;
    last = JSON.parse(line);
    clearTimeout(timer);
    timer = setTimeout(() => child.kill("SIGKILL"), cap * 1000);
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", () => {
      clearTimeout(timer);
      if (last.result) resolve({ result: last.result, log });
      else if (child.killed) resolve({ stopped: `over ${cap} s ${last.step}`, log });
      else resolve({ stopped: "failed", log });
    });
  });
}

const ROUNDS_FOR_ALL = 5;

/** More rounds could not turn such a gap round, and would take long. Targets are set against Redux Toolkit. */
function isFarBehind(cell, row) {
  if (cell.side === "toolkit" || !PEERS.includes(cell.side) || cell.rounds.length < ROUNDS_FOR_ALL)
    return false;
  const ours = row.find(({ side }) => side === "modulist");
  return compare(cell, ours).value > 5;
}

/**
 * Fills in each cell's rounds. The sides of a row run back to back, in an order that turns each round.
 * A cell that has missed a round gets no more, since rounds are compared by their number.
 */
export async function runRounds(rows, { rounds, time, cap }) {
  for (let round = 0; round < rounds; round++) {
    console.error(`Round ${round + 1} of ${rounds}`);
    for (const row of rows) {
      for (let turn = 0; turn < row.length; turn++) {
        const cell = row[(turn + round) % row.length];
        if (cell.stopped || cell.rounds.length < round || isFarBehind(cell, row)) continue;
        const { case: name, side, size } = cell;
        const { result, stopped, log } = await runJob({ case: name, side, size, time }, cap);
        if (result) cell.rounds.push(result);
        else cell.stopped = stopped;
        if (stopped === "failed") console.error(`${name}, ${side}, ${size} failed:\n${log}`);
      }
    }
  }
}
