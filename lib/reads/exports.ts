export { connectModules } from "./connectModules.js";
