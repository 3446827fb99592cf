/**
 * Each file exports `define(plan)`, which is what an app does once, when its files are imported, and
 * `create(definitions)`, which makes a running app. `pathOf(entry)` tells where its state shape differs.
 */
export const SIDES = {
  modulist: { title: "redux-modulist", file: "sides/modulist.js", role: "ours", note: "Models, on Immer." },
  toolkit: {
    title: "Redux Toolkit",
    short: "Toolkit",
    file: "sides/toolkit.js",
    role: "peer",
    note: "Slices, on Immer. Resolves no graph. Makes its slices once, and only a store for each request.",
  },
  kea: {
    title: "Kea",
    file: "peers/kea.js",
    role: "peer",
    note: "No Immer. Runs on its own redux 4. Its selector runs are internal, and are not counted.",
  },
  rematch: {
    title: "Rematch",
    file: "peers/rematch.js",
    role: "peer",
    note: "No Immer. Resolves no graph. Cannot nest state, so in grouped cases every name is at the root.",
  },
  "dynamic-modules": {
    title: "redux-dynamic-modules",
    short: "Dynamic",
    file: "peers/dynamic-modules.js",
    role: "peer",
    note:
      "No Immer. Is given its modules in order, and resolves no graph. In grouped cases each group is " +
      "one module, and a module that is loaded later goes at the root.",
  },
  "toolkit-fresh": {
    title: "Redux Toolkit, new slices",
    file: "sides/toolkit-fresh.js",
    role: "reference",
    note: "Makes its slices again for each request, as our factories do.",
  },
  released: {
    title: "The last release",
    file: "dist/released/bench/sides/modulist.js",
    role: "reference",
    note: "This library, built from the last released commit.",
  },
  stored: {
    title: "redux-modulist, all stored",
    file: "sides/stored.js",
    role: "reference",
    note: "Every module has `persist: {}`, on a storage in memory.",
  },
  routed: {
    title: "Routed by hand",
    file: "sides/routed.js",
    role: "floor",
    note: "Redux Toolkit's slices and store, with a root reducer that runs one slice and copies only its path.",
  },
  react: {
    title: "Bare React",
    file: "sides/react.js",
    role: "floor",
    note: "The same components on useSyncExternalStore, with no store.",
  },
  inversify: {
    title: "Bare inversify",
    file: "sides/inversify.js",
    role: "floor",
    note: "Binds and resolves the same graph, with no slices and no store.",
  },
};
