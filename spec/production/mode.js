// Puts this process in production mode, for every package but React, whose production build has no `act`.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

process.env.NODE_ENV = "development";
for (const entry of [
  "",
  "/jsx-runtime",
  "-dom",
  "-dom/client",
  "-dom/server",
  "-dom/static",
  "-dom/test-utils",
]) {
  require(`react${entry}`);
}
process.env.NODE_ENV = "production";
