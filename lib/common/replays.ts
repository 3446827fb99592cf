import type { UnknownAction } from "redux";

/** An action may carry what a function made of the state. On another state, that function must run again. */
const remakers = /* @__PURE__ */ new WeakMap<object, (state: unknown) => UnknownAction>();

export const noteRemaker = (action: UnknownAction, remake: (state: unknown) => UnknownAction): void =>
  void remakers.set(action, remake);

/** The action to replay on a module's state. */
export const replayOf = (action: UnknownAction, module: string, state: unknown): UnknownAction =>
  (action.type.startsWith(`${module}/`) && remakers.get(action)?.(state)) || action;
