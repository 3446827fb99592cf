// What the hooks take as a module.
import { infoIn, infoOf } from "../../module/info.js";
import type { AnyModule } from "../../types/index.js";

/** Any module. The type argument is there only to be printed, in the compiler's complaint about a factory. */
export interface ModuleFrom<Call> extends AnyModule {
  /** It does not exist at run time. */
  readonly "~from"?: Call;
}

/** The objects that tests have put in place of modules and services. */
export const fakes = /* @__PURE__ */ new WeakSet<object>();

const NOTHING = {};

/** A module's actions or selectors. A fake may leave either out. */
export function featureOf(module: object, feature: "actions" | "selectors", user: string): object {
  const info = infoIn(module);
  if (!info && fakes.has(module))
    return (module as Partial<Record<typeof feature, object>>)[feature] ?? NOTHING;
  return (info ?? infoOf(module, user)).module[feature];
}
