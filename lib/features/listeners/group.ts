import type { UnsubscribeListener } from "@reduxjs/toolkit";
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { isRecord, isThenable } from "../../common/objects.js";
import type { Undo } from "../../types/index.js";
import { refuse } from "../declaration.js";
import { guardPredicate, runEffect, type Call, type Effect, type Surroundings } from "./effect.js";

/** What a module's declaration returns. */
export type SetUp = (listen: never) => unknown;

/** Redux Toolkit's, for options that have been checked at run time. */
export type StartListening = (options: object) => UnsubscribeListener;

/** The listeners of one module, from its start until it stops. */
export interface Group {
  /** Cancels the effects in flight, but for one that asks for the reset, and sets the listeners up afresh. */
  reset: () => void;
  stop: Undo;
}

interface Listener {
  effect: Effect;
  /** The type or the function that says which actions it hears. */
  trigger: unknown;
  unsubscribe: UnsubscribeListener;
}

export const USAGE = DEV && "Write (Module) => (listen) => { listen({ actionCreator, effect }); }.";

const WAYS = ["type", "actionCreator", "matcher", "predicate"];

function checkListener(options: unknown): asserts options is Record<string, unknown> & { effect: Effect } {
  if (!isRecord(options) || typeof options.effect !== "function") {
    refuse(DEV && "A listener needs an `effect` function.", USAGE);
  }
  const [way, ...others] = WAYS.filter((each) => options[each] !== undefined);
  if (!way || others.length) refuse(DEV && `A listener needs exactly one of: ${WAYS.join(", ")}.`, USAGE);
  const test = way === "actionCreator" ? (options[way] as { match?: unknown } | null)?.match : options[way];
  if (typeof test !== (way === "type" ? "string" : "function")) {
    refuse(
      DEV && `The \`${way}\` of a listener is of the wrong sort.`,
      DEV &&
        "Give `type` a string, `actionCreator` a creator with `match`, and `matcher` or `predicate` a function.",
    );
  }
}

export function startGroup(setUp: SetUp, startListening: StartListening, around: Surroundings): Group {
  const calls = new Set<Call>();
  /** What the latest set-up has added. A reset replaces it. */
  let current: Set<Listener> | undefined;

  function begin(): void {
    const added = (current = new Set<Listener>());
    const isCurrent = (): boolean => current === added;
    const owner = { ...around, calls, isCurrent, latest: () => current };

    function listen(options: unknown): UnsubscribeListener {
      checkListener(options);
      if (!isCurrent()) return () => undefined;
      const { matcher, predicate = matcher, type, actionCreator } = options;
      // As in Redux Toolkit, a listener that is added again is the same listener. It cannot tell, as ours are wrapped.
      const trigger = predicate ?? type ?? (actionCreator as { type?: unknown }).type ?? actionCreator;
      const twin = [...added].find((each) => each.effect === options.effect && each.trigger === trigger);
      if (twin) return twin.unsubscribe;
      const stopListening = startListening({
        ...options,
        ...(typeof predicate === "function" && {
          matcher: undefined,
          predicate: guardPredicate(predicate as () => boolean, around),
        }),
        // An action that is being handed round still reaches the listeners that a reset has just replaced.
        effect: (action: UnknownAction, api: Parameters<Effect>[1]) =>
          current && !around.isOutdated(action) && runEffect(options.effect, action, api, owner),
      });
      const unsubscribe: UnsubscribeListener = (settings) => {
        added.delete(listener);
        stopListening(settings);
      };
      const listener = { effect: options.effect, trigger, unsubscribe };
      added.add(listener);
      return unsubscribe;
    }

    const result = setUp(Object.assign(listen, { withTypes: () => listen }) as never);
    if (isThenable(result)) refuse(DEV && "Listeners are set up at once, not in an async function.", USAGE);
  }

  function end(): void {
    for (const { unsubscribe } of current ?? []) unsubscribe();
    current = undefined;
  }

  function stop(): void {
    end();
    for (const call of [...calls]) call.cancel();
  }

  try {
    begin();
  } catch (error) {
    stop();
    throw error;
  }

  return {
    stop,
    reset() {
      end();
      for (const call of [...calls]) if (!call.isCalling()) call.cancel();
      begin();
    },
  };
}
