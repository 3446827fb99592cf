import { join } from "node:path";
import { buildShop } from "./build.js";

process.env.NODE_ENV = "production";
console.log("Building the shop...");
await buildShop(join(import.meta.dirname, "dist"));
await import("./dist/server/main.js");
