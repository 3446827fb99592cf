// Installs the packed package in a small outside project for each tool, and runs an app there.
// Arguments choose cases by a part of their names. docs/support.md lists what this tries.
import { exec, execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { manifest, root } from "../../../scripts/entries.js";
import { copyWorkTree, env, locked, lockedDependencies, packOnce } from "../install.js";
import { importedBy, importEntries, sources, typeTests, writeFiles } from "./project.js";

/** npm takes nothing published later, so a run can be repeated. Move it when a version here or in the lock file moves. */
const AS_OF = "2026-12-21";
const npm = `npm install --before ${AS_OF} --prefer-offline --ignore-scripts --no-audit --no-fund`;

interface Case {
  /** Beside the library and its peers, which have the lock file's versions unless they are named here. */
  packages?: Record<string, string>;
  /** More fields for package.json. */
  fields?: object;
  files: Record<string, string | object>;
  /** Starts from a copy of the work tree. */
  isCheckout?: boolean;
  install?: string;
  run: string[];
}

const peers = Object.keys(manifest.peerDependencies);
/** An optional peer takes any version, so that it never blocks an install. docs/support.md names these. */
const LOWEST_OPTIONAL = { "react-router": "7.0.0", "redux-logic": "5.0.0", "redux-saga": "1.3.0" };
const lowest = (name: string) => LOWEST_OPTIONAL[name] ?? /[\d.]+/.exec(manifest.peerDependencies[name])![0];
const lowestPeers = {
  ...Object.fromEntries(peers.map((name) => [name, lowest(name)])),
  "react-dom": lowest("react"),
  "@types/react": "18.2.79",
  "@types/react-dom": "18.2.25",
};

/** Specs of what the lowest peers themselves do not do. */
const NEED_NEWER_PEERS = [
  // Redux Toolkit's builder has no such method yet.
  "takes addAsyncThunk",
  // RTK Query leaves a 500 ms timer of its own, which nothing outside can reach.
  "leaves no timer of polling or collection",
];

const app = ["modules.ts", "scenario.ts", "main.ts"];
const tests = [...app, "runner.ts", "app.test.ts", "timers.test.ts"];
const domTests = [...tests, "dom.test.ts", "textEncoder.ts"];
const testingLibrary = locked("react-dom", "@testing-library/dom", "@testing-library/react");

const jest = (version: string) => ({ ...testingLibrary, jest: version, "jest-environment-jsdom": version });
/** The second run has its fake timers before it imports the library. */
const runJest = ["jest -i", `jest -i timers dom --config '{"fakeTimers":{"enableGlobally":true}}'`];

/** npm has React Native's Hermes compiler, but no current engine to run what it makes. */
const hermes =
  process.platform === "linux" && process.arch === "x64"
    ? ["node_modules/hermes-compiler/hermesc/linux64-bin/hermesc -w -emit-binary -out bundle.hbc bundle.js"]
    : [];

const esm = { fields: { type: "module" }, files: sources("module", app), run: ["node main.js"] };

const typed = locked("@types/node", "@types/react", ...importedBy(typeTests()));
const typedApp = sources("node16", ["modules.ts", "types.ts"]);
// With declarations, for which the compiler must be able to name every inferred type.
const tsc = "tsc --declaration --outDir out --strict --skipLibCheck --target es2020";
const node = `${tsc} --module commonjs --moduleResolution node --esModuleInterop types.ts`;
const node16 = `${tsc} --module node16 types.ts types.mts`;
const bundler = `${tsc} --module esnext --moduleResolution bundler types.ts`;

const devPackages = locked(...Object.keys(manifest.devDependencies));

const ROUTER_8 = "8.5.5";

/** React Router 8 needs Node 22.22. Under an older one, micromamba fetches conda-forge's. */
const hasNode22 = process.versions.node.localeCompare("22.22", "en", { numeric: true }) >= 0;
const getNode22 = hasNode22
  ? []
  : ["micromamba create --yes --quiet --prefix ./.node -c conda-forge 'nodejs=24'"];
const node22 = hasNode22 ? "node" : ".node/bin/node";

/** An app that has its own React Router, and never imports `/router`. */
const besideRouter = (version: string): Case => ({
  ...esm,
  packages: { "react-router": version },
  files: { ...esm.files, "entries.js": importEntries("redux-modulist/router") },
});

/** The slowest come first, since two run at a time. */
const cases: Record<string, Case> = {
  "the lowest peers: specs": {
    isCheckout: true,
    packages: { ...devPackages, ...lowestPeers },
    files: sources("commonjs", ["flushReact.cjs"]),
    // The samples and the docs are written for React 19.
    run: [
      `npm test --ignore-scripts -- --no-parallel -r ./flushReact.cjs --ignore "spec/{samples,docs}/**" --invert --grep "${NEED_NEWER_PEERS.join("|")}"`,
    ],
  },
  "React Compiler: the todo sample and the shop": {
    isCheckout: true,
    packages: { ...devPackages, "@babel/core": "7.28.5", "babel-plugin-react-compiler": "1.0.0" },
    files: sources("commonjs", ["compileSamples.cjs"]),
    // The specs of hot swaps edit the source by its text.
    run: [
      "node compileSamples.cjs",
      "mocha --timeout 120000 spec/browser/todos.browser.ts spec/browser/shop.browser.ts --invert --grep swaps",
    ],
  },
  "React Router 8: the router's specs": {
    isCheckout: true,
    packages: { ...devPackages, "react-router": ROUTER_8 },
    files: {},
    run: [...getNode22, `${node22} node_modules/mocha/bin/mocha.js "spec/router/*.spec.{ts,tsx}"`],
  },
  "React Native": {
    packages: {
      react: "19.2.3",
      "react-test-renderer": "19.2.3",
      "react-native": "0.86.3",
      "@react-native/babel-preset": "0.86.3",
      "@react-native/jest-preset": "0.86.3",
      "@react-native/metro-config": "0.86.3",
      "@testing-library/react-native": "13.3.3",
      jest: "29.7.0",
    },
    files: {
      ...sources("typescript", [...tests, "native.test.tsx"]),
      // Metro refuses a computed import() in React Router itself. Jest plays iOS, and so still has every entry.
      "entries.android.ts": importEntries("redux-modulist/router"),
      "babel.config.js": 'module.exports = { presets: ["module:@react-native/babel-preset"] };',
      // Every Redux app needs the last two names here: under this preset those packages give ES modules.
      "jest.config.json": {
        preset: "@react-native/jest-preset",
        transformIgnorePatterns: ["node_modules/(?!(react-native|@react-native|react-redux|immer)/)"],
      },
      "minimal.js": readFileSync(join(root, "bench/size/minimal.js"), "utf8").replace("await ", "void "),
      "metroSize.cjs": sources("commonjs", ["metroSize.cjs"])["metroSize.cjs"],
      "metro.config.js":
        'module.exports = require("@react-native/metro-config").getDefaultConfig(__dirname);',
    },
    run: [
      "jest -i",
      "metro build main.ts --platform android --dev false --max-workers 1 --out bundle.js",
      "node bundle.js",
      ...hermes,
      "node metroSize.cjs",
    ],
  },
  "ts-jest": {
    packages: {
      ...jest("30.5.2"),
      ...locked("@types/node", "@types/react", "inversify"),
      "ts-jest": "29.4.15",
      typescript: "5.9.3",
    },
    files: {
      ...sources("typescript", [...domTests, "classes.ts"]),
      // For an app that imports inversify itself.
      "classes.json": {
        testRegex: "classes.ts",
        transform: {
          "\\.[jt]s$": [
            "ts-jest",
            { tsconfig: { allowJs: true, experimentalDecorators: true, isolatedModules: true } },
          ],
        },
        transformIgnorePatterns: ["node_modules/(?!@?inversify)"],
      },
    },
    run: ["ts-jest config:init", "jest -i", "jest -i --config classes.json"],
  },
  "Jest 29": { packages: jest("29.7.0"), files: sources("commonjs", domTests), run: runJest },
  "Jest 30": { packages: jest("30.5.2"), files: sources("commonjs", domTests), run: runJest },
  Vitest: {
    packages: { ...testingLibrary, ...locked("jsdom", "vite"), vitest: "4.1.12" },
    files: {
      ...sources("typescript", [...domTests, "pages.test.tsx"]),
      "runner.ts": 'export { afterEach, beforeEach, expect, test, vi as timers } from "vitest";',
      "early.config.mjs": 'export default { test: { setupFiles: "early.ts" } };',
      "early.ts": 'import { vi } from "vitest"; vi.useFakeTimers();',
    },
    run: ["vitest run", "vitest run timers --config early.config.mjs"],
  },
  "the lowest peers: types": {
    packages: { ...typed, ...locked("typescript"), ...lowestPeers },
    files: { ...typedApp, ...typeTests() },
    run: [`${node} --ignoreDeprecations 6.0`, node16, "tsc -p type-tests"],
  },
  "TypeScript 5.4": {
    packages: { ...typed, typescript: "5.4.5" },
    // 5.4 reads the props of a wrapped view at once, so they cannot name the module that lists the view.
    files: { ...typedApp, ...typeTests(["split"]) },
    run: [node, node16, bundler, "tsc -p type-tests"],
  },
  "TypeScript 7": {
    packages: { ...typed, typescript: "7.1.2" },
    files: { ...typedApp, ...typeTests() },
    run: [node16, bundler, "tsc -p type-tests"],
  },
  "beside React Router 8": besideRouter(ROUTER_8),
  "beside React Router 6": {
    ...besideRouter("6.30.1"),
    files: {
      ...besideRouter("").files,
      ...sources("module", ["oldRouter.cjs"]),
      "entries.js": importEntries("redux-modulist/router"),
    },
    run: ["node main.js", "node oldRouter.cjs"],
  },
  "npm --legacy-peer-deps": { ...esm, install: `${npm} --legacy-peer-deps` },
  pnpm: { ...esm, install: "npx --yes pnpm@10.34.9 install --prefer-offline --config.hoist=false" },
  "Yarn 1": {
    ...esm,
    install: "npx --yes yarn@1.22.22 install --prefer-offline --registry $(npm config get registry)",
  },
  "Node, with import and require": {
    files: sources("commonjs", [...app, "oneCopy.cjs"]),
    run: ["node main.js", "node oneCopy.cjs"],
  },
  "an ES2020 engine": {
    ...esm,
    files: sources("module", [...app, "oldEngine.cjs"]),
    run: ["node -r ./oldEngine.cjs main.js", "NODE_ENV=production node -r ./oldEngine.cjs main.js"],
  },
};

const scratch = mkdtempSync(join(tmpdir(), "modulist-tools-"));

/** A checkout whose specs import the packed build and not lib/. */
function copyWithBuild(cwd: string) {
  copyWorkTree(cwd);
  execFileSync("tar", ["-xzf", packOnce(), "--strip-components=1", "package/dist"], { cwd });
  const mocharc = JSON.parse(readFileSync(join(cwd, ".mocharc.json"), "utf8"));
  const options = mocharc["node-option"].filter((option) => !option.startsWith("conditions="));
  writeFiles(cwd, { ".mocharc.json": { ...mocharc, "node-option": options } });
}

async function attempt(name: string, { packages, fields, files, isCheckout, install = npm, run }: Case) {
  const cwd = join(scratch, name.replace(/\W+/g, "-"));
  const pinned = { ...locked(...peers), ...packages };
  if (isCheckout) copyWithBuild(cwd);
  writeFiles(cwd, {
    ...files,
    "package.json": isCheckout
      ? { ...manifest, devDependencies: pinned }
      : {
          private: true,
          dependencies: { ...pinned, [manifest.name]: `file:${packOnce()}` },
          // For pnpm and Yarn, which have no --before.
          resolutions: lockedDependencies(),
          ...fields,
        },
  });
  const PATH = join(cwd, "node_modules/.bin") + delimiter + env.PATH;
  for (const command of [install, ...run]) {
    const { stdout } = await promisify(exec)(command, {
      cwd,
      env: { ...env, PATH, NO_COLOR: "1" },
      maxBuffer: Infinity,
      timeout: 900_000,
    });
    for (const figure of stdout.match(/^Figure: .*/gm) ?? []) console.log(figure);
  }
  rmSync(cwd, { recursive: true });
}

const wanted = process.argv.slice(2);
const queue = Object.keys(cases).filter(
  (name) => !wanted.length || wanted.some((part) => name.includes(part)),
);
if (!queue.length) throw new Error(`The cases are: ${Object.keys(cases).join("; ")}.`);
const count = { passed: 0, failed: 0 };

async function work() {
  for (let name; (name = queue.shift());) {
    const started = Date.now();
    const failure = await attempt(name, cases[name]).catch((error) => error);
    const verdict = failure ? "failed" : "passed";
    count[verdict]++;
    console.log(`${name}: ${verdict} in ${Math.round((Date.now() - started) / 1000)} s`);
    if (failure) console.log(`${failure.message}\n${failure.stdout ?? ""}`);
  }
}

await Promise.all([work(), work()]);
if (count.failed) console.log(`The projects that failed are kept in ${scratch}`);
else rmSync(scratch, { recursive: true });
console.log(`tools: ${count.passed} passed, ${count.failed} failed`);
process.exitCode = count.failed ? 1 : 0;
