// Compiles 30 and 300 generated modules against the library's declarations, as an installed package.
// Fails on a type error, on `any`, on a private path in a declaration file, or if cost outgrows size.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { generateProject } from "./generate.js";

const MAX_RATIO = 12;
const RESOLUTIONS = {
  NodeNext: { module: "NodeNext", moduleResolution: "NodeNext" },
  bundler: { module: "ESNext", moduleResolution: "bundler" },
};

const repository = path.resolve(import.meta.dirname, "../..");
const installed = path.join(repository, "node_modules");
const workspace = fs.mkdtempSync(path.join(os.tmpdir(), "modulist-types-"));

function writeFiles(folder, files) {
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    fs.writeFileSync(
      path.join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
}

function tsc(folder, ...flags) {
  const command = [path.join(installed, "typescript/bin/tsc"), "-p", folder, ...flags];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0)
    throw new Error(`tsc failed in ${path.basename(folder)}:\n${(stdout + stderr).slice(0, 4000)}`);
  return stdout;
}

/** Puts the library's declarations, and links to its peers, where the generated projects find them. */
function installLibrary() {
  const modules = path.join(workspace, "node_modules");
  const library = path.join(modules, "redux-modulist");
  writeFiles(library, { "package.json": fs.readFileSync(path.join(repository, "package.json"), "utf8") });
  for (const name of ["@reduxjs", "@types", "inversify", "react-redux", "redux"]) {
    fs.symlinkSync(path.join(installed, name), path.join(modules, name), "junction");
  }
  writeFiles(workspace, {
    "tsconfig.json": {
      extends: path.join(repository, "tsconfig.json"),
      compilerOptions: {
        rootDir: path.join(repository, "lib"),
        outDir: path.join(library, "dist"),
        noEmit: false,
      },
      include: [path.join(repository, "lib/index.ts")],
    },
  });
  tsc(workspace, "--declaration", "--emitDeclarationOnly", "--noCheck");
}

/** Returns the size of the largest declaration file. */
function checkDeclarations(folder) {
  const sizes = fs.readdirSync(folder).map((name) => {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    // TypeScript prints ten levels of nested entries and elides the rest, which is indented further.
    const printed = text.replaceAll(/^ {40,}.*\/\*elided\*\/ any;$/gm, "");
    const fault = /.*(\bany\b|node_modules|redux-modulist\/).*/.exec(printed);
    if (fault) throw new Error(`The declaration file ${name} holds "${fault[1]}": ${fault[0].trim()}`);
    return text.length;
  });
  return Math.max(...sizes);
}

function measure(count, resolution) {
  const folder = path.join(workspace, `${count}-${resolution}`);
  const compilerOptions = { ...RESOLUTIONS[resolution], target: "ES2022", strict: true, skipLibCheck: true };
  writeFiles(folder, {
    ...generateProject(count),
    "package.json": { type: "module", dependencies: { "@reduxjs/toolkit": "*", "redux-modulist": "*" } },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, outDir: "out" }, include: ["*.ts"] },
  });
  const report = tsc(folder, "--declaration", "--emitDeclarationOnly", "--extendedDiagnostics");
  const figure = (label) => Number(new RegExp(`^${label}:\\s+([\\d.]+)`, "m").exec(report)[1]);
  const largest = checkDeclarations(path.join(folder, "out"));
  process.stdout.write(
    `${count} modules, ${resolution}: ${figure("Instantiations")} instantiations, ` +
      `checked in ${figure("Check time")} s, largest declaration file ${Math.round(largest / 1000)} kB\n`,
  );
  return figure("Instantiations");
}

try {
  installLibrary();
  measure(30, "bundler");
  const few = measure(30, "NodeNext");
  const ratio = measure(300, "NodeNext") / few;
  process.stdout.write(`Ratio of instantiations: ${ratio.toFixed(1)} (at most ${MAX_RATIO})\n`);
  if (ratio > MAX_RATIO) process.exitCode = 1;
} finally {
  fs.rmSync(workspace, { recursive: true });
}
