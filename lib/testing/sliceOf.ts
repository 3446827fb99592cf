import type { Reducer, UnknownAction } from "redux";
import { createApp } from "../app/createApp.js";
import { ModulistError } from "../common/errors.js";
import { isRecord } from "../common/objects.js";
import { checkOptions, LIST } from "../common/options.js";
import { infoOf } from "../module/info.js";
import { PROBE, reduceOwn } from "../module/state.js";
import { applyEdits } from "../store/edits.js";
import type { AnyModule, Ref, StateOf } from "../types/index.js";
import { withFakes } from "./fakes.js";
import type { Fakes } from "./types.js";

type OwnSelectors<Selectors, State> = {
  [Name in keyof Selectors]: Selectors[Name] extends (root: never, ...args: infer Args) => infer Value
    ? (state: State, ...args: Args) => Value
    : OwnSelectors<Selectors[Name], State>;
};

/** A module in the shape of a Redux Toolkit slice. All of it works on the module's own state. */
export interface ModuleSlice<Module> {
  readonly reducer: Reducer<StateOf<Module>>;
  readonly actions: Module extends { actions: infer Actions } ? Actions : never;
  readonly selectors: Module extends { selectors: infer Selectors }
    ? OwnSelectors<Selectors, StateOf<Module>>
    : never;
  readonly getInitialState: () => StateOf<Module>;
}

/** Builds a module, and starts nothing, so that the unit tests of a slice keep working when it becomes a module. */
export function sliceOf<Module extends AnyModule, const Refs extends readonly unknown[] = []>(
  ref: Ref<Module>,
  options?: { fakes?: Fakes<Refs> },
): ModuleSlice<Module>;
export function sliceOf(ref: Ref<AnyModule>, options: { fakes?: unknown } = {}): object {
  checkOptions(options, { fakes: LIST }, "After its reference, sliceOf");
  const app = createApp({ modules: [ref], bindings: withFakes([], options.fakes ?? []), devTools: false });
  const info = infoOf(app.get(ref), "sliceOf");
  const { module, path = [] } = info;
  if (!info.reducer) {
    throw new ModulistError("BAD_ARGUMENT", "sliceOf takes a module that has state.", {
      module: module.instance,
    });
  }

  // The modules that it depends on keep their initial state.
  const rootWith = (value: unknown): unknown => applyEdits(app.store.getState(), [{ path, value }]);
  const onOwnState = (selector: unknown): unknown =>
    typeof selector === "function"
      ? (state: unknown, ...args: unknown[]) =>
          (selector as (...args: unknown[]) => unknown)(rootWith(state), ...args)
      : isRecord(selector)
        ? Object.fromEntries(Object.entries(selector).map(([name, each]) => [name, onOwnState(each)]))
        : selector;

  return {
    reducer: (state: unknown, action: UnknownAction) => reduceOwn(info, state, action),
    actions: module.actions,
    selectors: onOwnState(module.selectors),
    getInitialState: () => reduceOwn(info, undefined, PROBE),
  };
}
