import type { EffectState } from "redux-modulist";

/** Whether an effect has its answer. After server rendering it has, and `init` need not ask again. */
export const hasRun = <Name>(
  { selectors }: { selectors: { effect: (root: unknown, name: Name) => EffectState } },
  name: NoInfer<Name>,
  root: unknown,
): boolean => selectors.effect(root, name).status === "fulfilled";
