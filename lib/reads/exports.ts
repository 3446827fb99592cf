export { connectModules } from "./connectModules.js";
export { useValues } from "./useValues.js";
