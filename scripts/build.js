import { join } from "node:path";
import { compile } from "./compile.js";
import { root } from "./entries.js";

compile(join(root, "dist"));
