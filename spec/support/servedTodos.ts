import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect } from "chai";
import { createServer } from "vite";

/** Has Vite serve a copy of the todo sample, which the specs of one suite may edit. */
export function useServedTodos() {
  let folder, server;
  const todos = {
    configFile: resolve("samples/todos/vite.config.ts"),
    root: "",
    url: "",
    write(file, from, to) {
      const source = readFileSync(join(todos.root, file), "utf8");
      expect(source).to.include(from);
      writeFileSync(join(todos.root, file), source.replace(from, to));
    },
  };

  before(async () => {
    // A build in an earlier suite leaves this at "production", where nothing is swapped.
    process.env.NODE_ENV = "development";
    folder = realpathSync(mkdtempSync(join(tmpdir(), "todos-")));
    todos.root = join(folder, "todos");
    cpSync("samples/todos", todos.root, { recursive: true });
    symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
    const watch = {
      ignored: [resolve("lib/**")],
      // Without this, the watcher drops an edit that comes within 50 ms of the last one to that file.
      awaitWriteFinish: { stabilityThreshold: 50, pollInterval: 10 },
    };
    server = await createServer({
      configFile: todos.configFile,
      root: todos.root,
      cacheDir: join(folder, ".vite"),
      logLevel: "error",
      server: { host: "127.0.0.1", port: 0, watch },
    });
    await server.listen();
    [todos.url] = server.resolvedUrls.local;
  });

  after(async () => {
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  return todos;
}
