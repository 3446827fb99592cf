import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const root = join(import.meta.dirname, "../..");

export const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

const { packages } = readJson(join(root, "package-lock.json"));

/** The named packages, each with its version in the lock file. */
export const locked = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, packages[`node_modules/${name}`].version]));

/** The same for all that the library and its peers depend on, at any depth. */
export function lockedDependencies(): Record<string, string> {
  const below = (name: string) => Object.keys(packages[name && `node_modules/${name}`].dependencies ?? {});
  const peers = Object.keys(packages[""].peerDependencies);
  const names = new Set(["", ...peers].flatMap(below));
  for (const name of names) below(name).forEach((each) => names.add(each));
  return locked(...names);
}

// What `npm run` or a git hook says about this checkout must not reach a project outside it.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_local_prefix|GIT_(DIR|INDEX_FILE|WORK_TREE))$/.test(name),
  ),
);

/** Runs a command and gives its output. If it fails, throws all that it printed. */
export function run(cwd: string, command: string, ...args: string[]): string {
  // On Windows npm is a .cmd file, which only a shell can start.
  const shell = command === "npm" && process.platform === "win32";
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    shell,
    encoding: "utf8",
    timeout: 540_000,
  });
  if (status === 0) return stdout;
  throw new Error(`${[command, ...args].join(" ")} failed in ${cwd}:\n${error ?? ""}${stdout}${stderr}`);
}

/** Runs one of the checkout's own tools, by the script that its package names under `bin`. */
export function runTool(cwd: string, packageName: string, name: string, ...args: string[]): string {
  const folder = join(root, "node_modules", packageName);
  const { bin } = readJson(join(folder, "package.json"));
  return run(cwd, process.execPath, join(folder, typeof bin === "string" ? bin : bin[name]), ...args);
}

/** Copies the work tree, uncommitted changes included. */
export function copyWorkTree(folder: string): void {
  const files = run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
}

/** Copies the work tree into a new repository. Gives its git URL. */
export function commitCopy(folder: string): string {
  copyWorkTree(folder);
  const settings = ["user.name=spec", "user.email=spec@example.com", "commit.gpgsign=false"].flatMap((s) => [
    "-c",
    s,
  ]);
  run(folder, "git", "init", "--quiet");
  run(folder, "git", "add", ".");
  run(folder, "git", ...settings, "commit", "--quiet", "--message", "Copy");
  return `git+${pathToFileURL(folder).href}`;
}

/** Packs a copy of the work tree, which builds it, with the checkout's tools. Gives the tarball's path. */
export function pack(folder: string): string {
  copyWorkTree(folder);
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");
  const [{ filename }] = Object.values<any>(JSON.parse(run(folder, "npm", "pack", "--json")));
  return join(folder, filename);
}

let tarball = process.env.MODULIST_TARBALL;

/** The tarball that MODULIST_TARBALL names, as in CI, or else one that lasts as long as this process. */
export function packOnce(): string {
  if (tarball) return tarball;
  const folder = mkdtempSync(join(tmpdir(), "modulist-pack-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  return (tarball = pack(folder));
}

/** Makes a user's project from consumer/, with the library, its required peers and any other packages named. */
export function installConsumer(folder: string, library: string, others: string[] = []): void {
  const { peerDependencies, peerDependenciesMeta } = readJson(join(root, "package.json"));
  const peers = Object.keys(peerDependencies).filter((name) => !peerDependenciesMeta[name]?.optional);
  const dependencies = { ...locked(...peers, ...others), "redux-modulist": library };

  mkdirSync(folder, { recursive: true });
  cpSync(join(import.meta.dirname, "consumer"), folder, { recursive: true });
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ private: true, type: "module", dependencies }),
  );
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund");
}
