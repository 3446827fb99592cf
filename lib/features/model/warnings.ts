// Mistakes that a model lets pass. Only a development build reaches this file.
import type { CaseReducer, PrepareAction } from "@reduxjs/toolkit";
import { hasOwn, isThenable } from "../../common/objects.js";
import { warnOnce } from "../../common/warn.js";
import { isPlain } from "./changes.js";

const warn = (module: string, problem: string, fix: string): void =>
  warnOnce(problem, { module, feature: "model", fix });

const quoted = (keys: string[]): string => keys.map((key) => `"${key}"`).join(", ");

/** An action type without the key of its instance, so that many keyed instances give one warning. */
const general = (type: string): string => type.replace(/#[^/]*/, "");

export function warnOfClash(type: string, module: string): void {
  warn(
    module,
    `The case for "${general(type)}" in extraReducers never runs: \`reducers\` has one.`,
    "Keep one of the two.",
  );
}

/** An Immutable.js value, an array or a class instance is about to be replaced by what was meant as its changes. */
export function warnOfLostType(state: unknown, next: unknown, type: string, module: string): void {
  if (typeof state !== "object" || !state || isPlain(state) || !isPlain(next)) return;
  warn(
    module,
    `"${general(type)}" replaced the state with a plain object. Only a plain state takes changes by key.`,
    "Return the whole next state, such as state.merge(changes). An effect may return (state) => state.merge(changes).",
  );
}

/** Warns when a case reducer returns only a part of the state. */
export function watchCase(reduce: CaseReducer, initialState: unknown, module: string): CaseReducer {
  return (state: unknown, action): unknown => {
    const next: unknown = reduce(state, action);
    warnOfLostType(state, next, action.type, module);
    if (!isPlain(next) || !isPlain(state) || !isPlain(initialState)) return next;
    // Keys that were added later may come and go, and a result with new keys is another shape of state.
    const lost = Object.keys(initialState).filter((key) => hasOwn(state, key) && !hasOwn(next, key));
    if (lost.length && Object.keys(next).every((key) => hasOwn(state, key))) {
      warn(
        module,
        `The case reducer for "${general(action.type)}" returned a state without ${quoted(lost)}.`,
        "Return { ...state, ...changes }, or give the model `merge: true`. To remove a key, delete it from the draft.",
      );
    }
    return next;
  };
}

/** Warns when `prepare` returns a field that `createAction` drops. */
export function watchPrepare(
  prepare: PrepareAction<unknown> | undefined,
  name: string,
  module: string,
): PrepareAction<unknown> | undefined {
  if (!prepare) return undefined;
  return (...args: unknown[]) => {
    const prepared = prepare(...args);
    const dropped = Object.keys(isPlain(prepared) ? prepared : {}).filter(
      (key) => !["payload", "meta", "error"].includes(key),
    );
    if (dropped.length) {
      warn(
        module,
        `The prepare callback of "${name}" returned ${quoted(dropped)}, which the action will not carry.`,
        "Put the data under `payload` or `meta`.",
      );
    }
    return prepared;
  };
}

/** Warns when a module leaves with calls that have never run. */
export function checkUnsent(
  calls: Iterable<{ name: string; isQueued?: boolean; controller: AbortController }>,
  module: string,
): void {
  for (const { name, isQueued, controller } of calls) {
    if (!isQueued || controller.signal.aborted) continue;
    warn(
      module,
      `It was unloaded while a call of "${name}" waited in the queue, so that call never ran.`,
      "Keep writes in a module that outlives the page, such as one in createApp({ modules }), or await them first.",
    );
  }
}

interface Watched {
  signal: AbortSignal;
  dispatch: (action: unknown) => unknown;
}

/** Runs a bare effect, and warns if a later call makes it lose work. One that reads `signal` expects that. */
export function watchEffect<Context extends Watched>(
  run: (context: Context) => unknown,
  context: Context,
  call: { name: string; isOvertaken?: boolean },
  module: string,
): unknown {
  const { signal, dispatch } = context;
  let isUnaware = false;
  let hasRead = false;
  function checkLoss(what: string): void {
    if (!call.isOvertaken || !isUnaware || hasRead) return;
    warn(
      module,
      `The effect "${call.name}" was called again before it had ended, and ${what} of the earlier call was dropped.`,
      'Say what overlapping calls do: effect(fn, { overlap: "all" }), or "queue", "first" or "latest".',
    );
  }
  Object.defineProperty(context, "signal", {
    get() {
      hasRead = true;
      return signal;
    },
  });
  context.dispatch = (action) => {
    checkLoss("an action");
    return dispatch(action);
  };

  const result = run(context);
  if (!isThenable(result)) return result;
  // One that has lost already made the later call itself.
  isUnaware = !signal.aborted;
  const work = Promise.resolve(result);
  work.then(
    (value) => value !== undefined && checkLoss("the result"),
    () => undefined,
  );
  return work;
}
