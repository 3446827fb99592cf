export { checkApp, type CheckOptions } from "./checkApp.js";
export { sliceOf, type ModuleSlice } from "./sliceOf.js";
export { testModule } from "./testModule.js";
export type {
  ActionPattern,
  ErrorPattern,
  Fake,
  Fakes,
  ModuleTest,
  TestOptions,
  WaitOptions,
} from "./types.js";
