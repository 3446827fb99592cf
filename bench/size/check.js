// Holds the size of a minimal app, and that what it does not use is shaken out.
// With --files it also prints the minified bytes of each source file.
import { parseArgs } from "node:util";
import { bundle } from "./bundle.js";
import { measureSize, SIZE_CEILING, SIZE_TARGET } from "./measure.js";

const UNUSED = {
  // Everything under features/ but the default kinds, so that a new kind is covered without being listed.
  "opt-in kinds":
    /^features\/(?!(model|actions|reducers|selectors|views|lifecycle|declaration|own|reported)[./])/,
  "<ModuleLoader>": /^react\/(ModuleLoader|useModule|sharedLoads)\./,
  "<AppScope>": /^react\/(AppScope|scopes)\./,
  "tracked reads": /^reads\//,
  "the testing entry": /^testing\//,
  "the inspector": /^inspector\//,
};

const { values: flags } = parseArgs({ options: { files: { type: "boolean" } } });
const { library, own, total } = await measureSize();
const control = await bundle("everything.js", library);
const bytes = (count) => count.toLocaleString("en").padStart(7);

if (flags.files) for (const [file, count] of own.bytesByFile()) console.log(`${bytes(count)}  ${file}`);
console.log(`Our own code:   ${bytes(own.minified)} bytes minified, ${bytes(own.gzipped)} gzipped`);
console.log(`With inversify: ${bytes(total.minified)} bytes minified, ${bytes(total.gzipped)} gzipped`);

console.log(`The target of ${SIZE_TARGET} gzipped is ${own.gzipped > SIZE_TARGET ? "missed" : "met"}.`);

const problems = [];
if (own.files.includes("app/swap/hot.js")) problems.push("A production build holds the code for `hot`.");
if (own.gzipped > SIZE_CEILING) {
  problems.push(
    `Our own code is ${own.gzipped - SIZE_CEILING} bytes over the ceiling of ${SIZE_CEILING} gzipped.`,
  );
}
for (const [what, pattern] of Object.entries(UNUSED)) {
  const findIn = ({ files }) => files.filter((file) => pattern.test(file));
  if (findIn(own).length) problems.push(`Not shaken out: ${what} (${findIn(own).join(", ")}).`);
  else if (findIn(control).length) console.log(`Shaken out: ${what}`);
  else problems.push(`The rule for ${what} cannot fail: it finds nothing in a bundle of every export.`);
}
for (const problem of problems) console.error(problem);
if (problems.length) process.exitCode = 1;
