const SIZES = [10, 100, 1000, 10_000];
const PAIR = ["modulist", "toolkit"];
export const PEERS = ["toolkit", "kea", "rematch", "dynamic-modules"];
const ALL = ["modulist", ...PEERS];

/** `work` is a file in work/ and a function in it, which gives `run(count)` and may give `finish()`. */
export const CASES = {
  "dispatch-grouped": {
    title: "Dispatch to one model, names in groups",
    work: ["dispatch", "dispatch"],
    grouped: true,
    sizes: [100, 1024, 10_000],
    sides: [...ALL, "routed"],
  },
  "dispatch-flat": {
    title: "Dispatch to one model, names at the root",
    work: ["dispatch", "dispatch"],
    sizes: SIZES,
    sides: [...ALL, "routed", "root-copy"],
  },
  unhandled: {
    title: "An action that no module handles, names at the root",
    work: ["dispatch", "unhandled"],
    sizes: SIZES,
    sides: ALL,
  },
  render: {
    title: "One of many mounted components changes, names in groups",
    work: ["components", "render"],
    grouped: true,
    sizes: SIZES,
    sides: [...ALL, "react"],
  },
  "render-flat": {
    title: "One of many mounted components changes, names at the root",
    work: ["components", "render"],
    sizes: [1000],
    sides: PAIR,
  },
  boot: {
    title: "Boot, names at the root",
    work: ["apps", "boot"],
    sizes: SIZES,
    sides: [...ALL, "inversify"],
  },
  "boot-grouped": {
    title: "Boot, names in groups",
    work: ["apps", "boot"],
    grouped: true,
    sizes: [1000],
    sides: PAIR,
  },
  load: {
    title: "Load one more module, names in groups",
    work: ["apps", "load"],
    grouped: true,
    sizes: SIZES,
    sides: ALL,
  },
  keyed: {
    title: "Mount keyed instances in one commit",
    work: ["components", "keyed"],
    sizes: [100, 1000, 10_000],
    sides: ["modulist", "kea", "react"],
  },
  request: {
    title: "One server request, names at the root",
    work: ["apps", "request"],
    sizes: [50],
    sides: [...ALL, "toolkit-fresh", "inversify"],
  },
  "dispatch-dev": {
    title: "Dispatch in development mode, names in groups",
    work: ["dispatch", "dispatch"],
    grouped: true,
    development: true,
    sizes: [10, 100, 1024],
    sides: PAIR,
  },
};
