// Installs the dependencies of each folder given (by default the root), unless they are there already.
// It runs before anything is installed, so it uses nothing but Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined);

function isInstalled(folder) {
  const { dependencies, devDependencies } = readJson(join(folder, "package.json"));
  const locked = readJson(join(folder, "package-lock.json"))?.packages ?? {};
  const installed = (path) => readJson(join(folder, path, "package.json"));
  return (
    // npm writes this file last, so an interrupted install lacks it.
    existsSync(join(folder, "node_modules/.package-lock.json")) &&
    Object.keys({ ...dependencies, ...devDependencies }).every((name) => installed(`node_modules/${name}`)) &&
    Object.entries(locked).every(
      ([path, { version, optional }]) =>
        !path.startsWith("node_modules/") || optional || !version || installed(path)?.version === version,
    )
  );
}

const folders = process.argv.slice(2);
for (const name of folders.length ? folders : ["."]) {
  const folder = resolve(import.meta.dirname, "..", name);
  if (isInstalled(folder)) continue;
  console.log(`Installing dependencies in ${folder}`);
  // Through a shell, because npm is a .cmd file on Windows. No dependency needs its install script.
  const command = "npm install --include=dev --no-save --ignore-scripts --no-audit --no-fund";
  const { status } = spawnSync(command, { cwd: folder, stdio: "inherit", shell: true });
  if (status !== 0) process.exit(status ?? 1);
}
