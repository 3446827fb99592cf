const PAIR = ["modulist", "toolkit"];
export const PEERS = ["toolkit", "kea", "rematch", "dynamic-modules"];
const ALL = ["modulist", ...PEERS];

/** Ours alone, at a size and at ten times that. */
const growth = (title, work, size) => ({
  title,
  work: ["growth", work],
  isGrowth: true,
  sizes: [size, 10 * size],
  sides: ["modulist"],
});

/**
 * To add a case, add an entry here and a function to a file in work/. The tables and the options follow.
 * - `work` names that file and function. It gets `(side, plan, clock)`, and gives `run(count)` and maybe `finish()`.
 * - `sizes` are numbers of modules, and `sides` keys of sides/index.js.
 * - `isCold` times the first run of a fresh process, and no other.
 * - `grouped` puts the modules' names in groups, and `development` runs with the development checks on.
 */
export const CASES = {
  "dispatch-grouped": {
    title: "Dispatch",
    work: ["dispatch", "dispatch"],
    grouped: true,
    sizes: [1000],
    sides: [...ALL, "routed", "released"],
  },
  "dispatch-flat": {
    title: "Dispatch, no groups",
    work: ["dispatch", "dispatch"],
    sizes: [10, 1000],
    sides: [...ALL, "released"],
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
    sides: [...ALL, "released"],
  },
  "render-spanning": {
    title: "Render, three modules read",
    work: ["components", "renderSpanning"],
    grouped: true,
    sizes: [1000],
    sides: [...PAIR, "react", "released"],
  },
  watchers: {
    title: "Watchers, three modules read",
    work: ["dispatch", "watchers"],
    grouped: true,
    sizes: [1000],
    sides: PAIR,
  },
  "first-boot": {
    title: "A process's first boot",
    work: ["apps", "firstBoot"],
    isCold: true,
    sizes: [100, 1000],
    sides: [...ALL, "inversify", "released"],
  },
  boot: {
    title: "A later boot",
    work: ["apps", "boot"],
    sizes: [1000],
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
    isGrowth: true,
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
    sides: [...ALL, "toolkit-fresh", "inversify", "released"],
  },
  "load-params": growth("Load a list by params, 100 to a workspace", "loadParams", 1000),
  "load-stored": growth("Load a list of stored instances", "loadStored", 500),
  "release-list": growth("Release a list", "releaseList", 1000),
  "keyed-calls": growth("Calls of a keyed effect, all in flight", "keyedCalls", 100),
  "reset-half": growth("Reset half of the instances", "resetHalf", 1000),
  "restart-half": growth("Restart half of them", "restartHalf", 1000),
  "snapshot-half": growth("Snapshot and hydrate half of them", "snapshotHalf", 1000),
  "other-tab": growth("A sign-out, in the other tab", "otherTab", 100),
  "new-entries": growth("New entries, with an index", "newEntries", 300),
};
