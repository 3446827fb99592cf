import type { DefineFeature, ModulistFunction } from "../../lib/types/index.js";
export type * from "../../lib/types/index.js";
export type * from "../../lib/module/types/app.js";
export type * from "../../lib/module/types/module.js";
export type * from "../../lib/module/types/reference.js";
export { inject, token } from "../../lib/container/references.js";
export declare const Modulist: ModulistFunction;
export declare const defineFeature: DefineFeature;
