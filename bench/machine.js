import { readFileSync } from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { root } from "../scripts/entries.js";

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), "utf8"));
const versionsIn = (folder, names) =>
  names.map((name) => [name, readJson(folder, "node_modules", name, "package.json").version]);

export function describeMachine() {
  const shared = ["@reduxjs/toolkit", "redux", "immer", "react", "react-redux", "inversify", "jsdom"];
  const peers = Object.keys(readJson("bench/peers/package.json").dependencies);
  return {
    date: new Date().toISOString().slice(0, 10),
    hardware: {
      cpu: os.cpus()[0]?.model.trim() ?? "an unknown processor",
      cores: os.availableParallelism(),
      memory: Math.round(os.totalmem() / 2 ** 30),
      system: `${os.type()} ${os.arch()}`,
    },
    versions: Object.fromEntries([
      ["Node", process.versions.node],
      ...versionsIn(".", shared),
      ...versionsIn("bench/peers", peers),
    ]),
  };
}
