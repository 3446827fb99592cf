export { persist, type PersistApi, type PersistOptions } from "./kind.js";
export type { PersistDeclaration } from "./declaration.js";
export type { PersistStorage } from "./storage.js";
