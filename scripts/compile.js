import { rmSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { entries, root } from "./entries.js";
import { shortenPrivateNames } from "./shortNames.js";

/**
 * Compiles lib/ into a fresh folder, one file for each source file, so that bundlers can drop unused ones.
 * Returns the short name of each private property.
 */
export function compile(outDir, options = {}) {
  const host = { ...ts.sys, getCanonicalFileName: String, getNewLine: () => "\n" };
  const config = ts.getParsedCommandLineOfConfigFile(
    join(root, "tsconfig.build.json"),
    { ...options, outDir },
    host,
  );
  const program = ts.createProgram(config.fileNames, config.options);
  const sources = entries.map(({ source }) => join(root, source));
  const { transformer, shortOf } = shortenPrivateNames(program, sources);

  rmSync(outDir, { recursive: true, force: true });
  const { diagnostics } = program.emit(undefined, undefined, undefined, false, { after: [transformer] });
  const problems = [...config.errors, ...ts.getPreEmitDiagnostics(program), ...diagnostics];
  if (problems.length) throw new Error(`lib/ did not compile.\n${ts.formatDiagnostics(problems, host)}`);
  return shortOf;
}
