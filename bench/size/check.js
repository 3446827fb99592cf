// Holds a minimal app's size in each bundler, and that development code and unused exports are dropped.
// With --files it also prints the minified bytes of each source file.
import { parseArgs } from "node:util";
import { withVite } from "./bundle.js";
import { BUNDLERS, bundleWithEach, measureSize } from "./measure.js";
import { readPhrases } from "./texts.js";

/** What the minimal app does not import, and the files of dist/ that hold it. */
const UNUSED = {
  // Everything under features/ but the default kinds, so that a new kind is covered without being listed.
  "opt-in kinds":
    /^features\/(?!(model|actions|reducers|selectors|views|lifecycle|declaration|own|work)[./])/,
  "<ModuleLoader>": /^react\/(ModuleLoader|useModule|sharedLoads)\./,
  "<AppScope>": /^react\/(AppScope|scopes)\./,
  "<Hydrate>": /^react\/hydrate\//,
  connectModules: /^react\/connect\//,
  "tracked reads": /^(tracking\/|react\/(reads\/|useValues\.|useModuleState\.))/,
  "the testing entry": /^testing\//,
  "the inspector": /^inspector\//,
};

/** Files that only development runs. */
const DEVELOPMENT_FILES = /^app\/swap\/hot\./;

const { values: flags } = parseArgs({ options: { files: { type: "boolean" } } });
const { own, total } = await measureSize();
const everything = await bundleWithEach("everything.js");
const development = await withVite("everything.js", { mode: "development" });
const bytes = (count) => count.toLocaleString("en").padStart(7);
const problems = [];

function checkBudgets() {
  const show = (title, { minified, gzipped }, more = "") =>
    console.log(`${title.padEnd(21)}${bytes(minified)} bytes minified, ${bytes(gzipped)} gzipped${more}`);
  for (const [name, { budget }] of Object.entries(BUNDLERS)) {
    show(name, own[name], `, of ${bytes(budget)}`);
    const excess = own[name].gzipped - budget;
    if (excess > 0) problems.push(`With ${name}, our own code is ${excess} gzipped bytes over its budget.`);
  }
  show("Vite, with inversify", total);
}

function checkUnused() {
  for (const [what, pattern] of Object.entries(UNUSED)) {
    const findIn = ({ files }) => files.filter((file) => pattern.test(file));
    const found = findIn(own.Vite);
    if (found.length) problems.push(`Not shaken out: ${what} (${found.join(", ")}).`);
    else if (findIn(everything.Vite).length) console.log(`Shaken out: ${what}`);
    else problems.push(`The rule for ${what} cannot fail: it finds nothing in a bundle of every export.`);
  }
}

function checkDevelopmentFiles() {
  const findIn = ({ files }) => files.filter((file) => DEVELOPMENT_FILES.test(file));
  for (const file of findIn(everything.Vite)) problems.push(`A production build holds ${file}.`);
  if (!findIn(development).length) problems.push("The rule for development files finds none in development.");
}

/** A development text stands behind `DEV` in the source, or is one that Vite keeps only in development. */
function checkDevelopmentTexts() {
  const { all, guarded } = readPhrases();
  const droppedByVite = all.filter((phrase) => !everything.Vite.code.includes(phrase));
  const texts = [...new Set([...guarded, ...droppedByVite])].filter((text) =>
    development.code.includes(text),
  );
  if (!texts.length) problems.push("No development text was found, even in a development build.");
  const advice = "Put each behind `if (DEV)` or `DEV &&`: an early `if (!DEV) return` is not enough.";
  for (const name of Object.keys(BUNDLERS)) {
    const kept = texts.filter(
      (text) => own[name].code.includes(text) || everything[name].code.includes(text),
    );
    if (kept.length)
      problems.push([`${name} keeps these development texts. ${advice}`, ...kept].join("\n  "));
    else console.log(`${name} drops all ${texts.length} development texts`);
  }
}

if (flags.files) for (const [file, count] of own.Vite.bytesByFile()) console.log(`${bytes(count)}  ${file}`);
checkBudgets();
checkUnused();
checkDevelopmentFiles();
checkDevelopmentTexts();
for (const problem of problems) console.error(problem);
if (problems.length) process.exitCode = 1;
