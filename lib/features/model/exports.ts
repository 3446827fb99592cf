export { effect } from "./overlap.js";
