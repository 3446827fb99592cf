// Compiles lib/ into dist/, one file for each source file, so that bundlers can drop the unused ones.
import { rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { buildNodeRouter } from "./buildNodeRouter.js";
import { root } from "./entries.js";

/**
 * Turns each use of `DEV` into `DEV && process.env.NODE_ENV !== "production"`.
 * The second half is for esbuild, Turbopack and Metro, which do not drop the code behind an imported constant.
 * The first half is for Node, where each read of `process.env` is slow: in production that read is never reached.
 * So one build serves both, and no tool can resolve its way to two copies of the library.
 */
function spellOutDev(context) {
  const { factory } = context;
  const isNotProduction = () =>
    factory.createStrictInequality(
      ["env", "NODE_ENV"].reduce(factory.createPropertyAccessExpression, factory.createIdentifier("process")),
      factory.createStringLiteral("production"),
    );
  const visit = (node) => {
    if (ts.isImportDeclaration(node)) return node;
    if (ts.isIdentifier(node) && node.text === "DEV")
      return factory.createLogicalAnd(node, isNotProduction());
    return ts.visitEachChild(node, visit, context);
  };
  return (file) => (file.fileName.endsWith("/common/development.ts") ? file : visit(file));
}

const host = { ...ts.sys, getCanonicalFileName: String, getNewLine: () => "\n" };
// With --quick, types are neither checked nor written. That is enough to run or measure the build.
const quick = process.argv.includes("--quick") && {
  noCheck: true,
  declaration: false,
  declarationMap: false,
};
const config = ts.getParsedCommandLineOfConfigFile(join(root, "tsconfig.build.json"), { ...quick }, host);
const program = ts.createProgram(config.fileNames, config.options);

rmSync(config.options.outDir, { recursive: true, force: true });
const { diagnostics } = program.emit(undefined, undefined, undefined, false, { after: [spellOutDev] });
const problems = [...config.errors, ...ts.getPreEmitDiagnostics(program), ...diagnostics];
if (problems.length) throw new Error(`lib/ did not compile.\n${ts.formatDiagnostics(problems, host)}`);
buildNodeRouter(config.options.outDir);
