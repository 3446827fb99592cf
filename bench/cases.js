const PAIR = ["modulist", "toolkit"];
export const PEERS = ["toolkit", "kea", "rematch", "dynamic-modules"];
const ALL = ["modulist", ...PEERS];

/**
 * To add a case, add an entry here and a function to a file in work/. The tables and the options follow.
 * - `work` names that file and function. It gets `(side, plan, clock)`, and gives `run(count)` and maybe `finish()`.
 * - `sizes` are numbers of modules, and `sides` keys of sides/index.js.
 * - `grouped` puts the modules' names in groups, and `development` runs with the development checks on.
 */
export const CASES = {
  "dispatch-grouped": {
    title: "Dispatch",
    work: ["dispatch", "dispatch"],
    grouped: true,
    sizes: [1000],
    sides: [...ALL, "routed"],
  },
  "dispatch-flat": {
    title: "Dispatch, no groups",
    work: ["dispatch", "dispatch"],
    sizes: [10, 1000],
    sides: ALL,
  },
  "dispatch-dev": {
    title: "Dispatch, development",
    work: ["dispatch", "dispatch"],
    grouped: true,
    development: true,
    sizes: [100],
    sides: PAIR,
  },
  "first-action": {
    title: "A module's first action",
    work: ["dispatch", "firstAction"],
    grouped: true,
    sizes: [1000],
    sides: ALL,
  },
  unhandled: {
    title: "Unhandled action",
    work: ["dispatch", "unhandled"],
    grouped: true,
    sizes: [1000],
    sides: PAIR,
  },
  "stored-idle": {
    title: "Unhandled action, beside stored modules",
    work: ["dispatch", "unhandled"],
    grouped: true,
    sizes: [10, 1000],
    sides: ["modulist", "stored"],
  },
  "stored-burst": {
    title: "A burst of 1,000 changes, stored",
    work: ["dispatch", "burst"],
    grouped: true,
    sizes: [1000],
    sides: ["stored"],
  },
  render: {
    title: "Render, one module read",
    work: ["components", "render"],
    grouped: true,
    sizes: [10, 1000],
    sides: ALL,
  },
  "render-spanning": {
    title: "Render, three modules read",
    work: ["components", "renderSpanning"],
    grouped: true,
    sizes: [1000],
    sides: [...PAIR, "react"],
  },
  watchers: {
    title: "Watchers, three modules read",
    work: ["dispatch", "watchers"],
    grouped: true,
    sizes: [1000],
    sides: PAIR,
  },
  boot: {
    title: "Boot, no groups",
    work: ["apps", "boot"],
    sizes: [10, 1000],
    sides: [...ALL, "inversify"],
  },
  load: {
    title: "Load one more module",
    work: ["apps", "load"],
    grouped: true,
    sizes: [10, 1000],
    sides: ALL,
  },
  "load-list": {
    title: "Load a keyed list",
    work: ["apps", "loadList"],
    sizes: [1000, 10_000],
    sides: ["modulist"],
  },
  keyed: {
    title: "Mount keyed instances",
    work: ["components", "keyed"],
    sizes: [1000],
    sides: ["modulist", "kea"],
  },
  request: {
    title: "Server request",
    work: ["apps", "request"],
    sizes: [50],
    sides: [...ALL, "toolkit-fresh", "inversify"],
  },
};
