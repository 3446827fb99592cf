import { isPlainObject } from "redux";
import { ModulistError } from "../common/errors.js";
import { stateOf } from "../module/state.js";
import type { AnyModule, Ref } from "../types/index.js";
import { createFaults } from "./faults.js";
import { badArgument, show } from "./messages.js";
import { createRecorder } from "./recorder.js";
import { createTestApp } from "./testApp.js";
import type { ActionPattern, ModuleTest, TestOptions, WaitOptions } from "./types.js";
import { checkTimeout, createWaits } from "./waits.js";
import { createWrapper } from "./wrapper.js";

const contains = (tree: unknown, value: unknown): boolean =>
  tree === value || (isPlainObject(tree) && Object.values(tree).some((member) => contains(member, value)));

/** Starts one module, and what it depends on, in an app of its own. Call `finish` when the test ends. */
export function testModule<Module extends AnyModule, const Refs extends readonly unknown[] = []>(
  ref: Ref<Module>,
  options?: TestOptions<Refs>,
): Promise<ModuleTest<Module>>;
export async function testModule(ref: Ref<AnyModule>, options: TestOptions = {}): Promise<object> {
  if (!isPlainObject(options)) throw badArgument("testModule() takes an object of options", options);
  if ("onError" in options) {
    throw new ModulistError("BAD_ARGUMENT", "testModule() has its own onError.", {
      fix: "Use expectError() and `errors`.",
    });
  }
  // createApp would refuse these too, but it could not suggest the right name.
  const slip = Object.keys(options).find((key) => /^(fake|mocks?|stubs?)$/.test(key));
  if (slip) throw new ModulistError("BAD_ARGUMENT", `Unknown key "${slip}". Did you mean "fakes"?`);
  const { fakes = [], timeout: usual = 1000, ...appOptions } = options;
  checkTimeout(usual);

  const faults = createFaults();
  const waits = createWaits(
    faults.takeUnexpected,
    () => `${recorder.account()}\nState: ${show(readState() ?? app.store.getState(), 1000)}`,
  );
  const recorder = createRecorder(waits.check, (value) => contains(bound.actions, value));
  let isTestRunning = false;
  const onError: typeof faults.add = (error, source) => {
    faults.add(error, source);
    // While starting, the test has had no chance to expect it. While finishing, finish() reports it.
    if (!isTestRunning) return;
    waits.check();
    faults.raiseSoon();
  };

  const app = createTestApp(ref, { ...appOptions, onError }, fakes, recorder.middleware);
  let module: AnyModule & { view?: unknown };
  let bound: { actions: unknown };
  try {
    await app.start();
    ({ module } = await app.load(ref));
    bound = app.bind(ref);
  } catch (error) {
    await app.dispose();
    throw error;
  }
  isTestRunning = true;
  if (faults.errors.length) faults.raiseSoon();
  app.store.subscribe(waits.check);

  const hasState = app.graph().instances.some((each) => each.label === module.instance && each.statePath);
  const readState = (): unknown => (hasState ? stateOf(module, app.store.getState()) : undefined);
  const timeoutOf = ({ timeout = usual }: WaitOptions = {}): number => checkTimeout(timeout);
  const wrapper = createWrapper(app);
  let finishing: Promise<void> | undefined;

  async function finish(): Promise<void> {
    waits.close();
    isTestRunning = false;
    wrapper.empty();
    await app.dispose();
    isTestRunning = true;
    const failure = faults.takeUnexpected() ?? faults.missing();
    if (failure) throw failure;
  }

  return {
    ...bound,
    app,
    module,
    view: module.view,
    get state() {
      return readState();
    },
    dispatched: recorder.dispatched,
    errors: faults.errors,
    wrapper: wrapper.Component,
    waitForAction: async (pattern: ActionPattern, given?: WaitOptions) =>
      waits.wait({ ...recorder.search(pattern), timeout: timeoutOf(given) }),
    async waitForState(test: (state: unknown) => unknown, given?: WaitOptions) {
      if (typeof test !== "function") throw badArgument("waitForState() takes a function", test);
      const look = (): [unknown] | undefined => {
        const state = readState();
        const answer = test(state);
        // A promise is truthy, so an async test would pass at once.
        if (answer instanceof Promise) throw badArgument("waitForState() takes a synchronous function", test);
        return answer ? [state] : undefined;
      };
      return waits.wait({ what: `a state that passes ${show(test)}`, timeout: timeoutOf(given), look });
    },
    expectError: faults.expect,
    // A second call, from an afterEach perhaps, does not repeat the verdict.
    finish: () => (finishing ? finishing.catch(() => undefined) : (finishing = finish())),
  };
}
