// React Router 7 has two builds for Node, and Node itself chooses the ES module, by the condition "module-sync".
// Vitest does not know that condition. It gives a test the CommonJS build, and leaves our own imports to Node, so the two
// would share no router. Such tools get a copy of /router from our `exports`, which chooses the build as they do.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import * as ReactRouter from "react-router";

const chooser = (names) => `import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
const manifest = require.resolve("react-router/package.json");
const choose = (target) =>
  typeof target === "string" ? target : choose(target.node ?? target.import ?? target.default);
const { exports, main } = require(manifest);
const router = await import(new URL(exports ? choose(exports["."]) : main, pathToFileURL(manifest)).href);

export const { ${names.join(", ")} } = router;
`;

export function buildNodeRouter(dist) {
  const folder = join(dist, "features/router.node");
  const filter = (path) => !/\.(map|d\.ts)$/.test(path);
  cpSync(join(dist, "features/router"), folder, { recursive: true, filter });
  let code = "";
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".js"))) {
    const file = join(folder, name);
    const text = readFileSync(file, "utf8").replace(/^\/\/# sourceMappingURL.*/m, "");
    const specifier = `./${relative(join(file, ".."), join(folder, "reactRouter.js")).replaceAll(sep, "/")}`;
    writeFileSync(file, text.replaceAll('from "react-router"', `from "${specifier}"`));
    code += text;
  }
  const words = new Set(code.match(/\w+/g));
  writeFileSync(
    join(folder, "reactRouter.js"),
    chooser(Object.keys(ReactRouter).filter((name) => words.has(name))),
  );
}
