export { ModulistError } from "./errors.js";
