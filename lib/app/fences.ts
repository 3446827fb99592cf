// Work that began before a restart may end after it, with the old user's data. So each piece of work dispatches through
// a fence, which knows when the work began, and marks its actions once a restart has come between. The reducers and
// the kinds of the modules that were cleared pass a marked action by. Spared modules still get it.
import { isAction } from "redux";
import type { FaultSource } from "../common/errors.js";
import { isThenable, read } from "../common/objects.js";
import { actAs, originOf, type Origin } from "../common/origins.js";
import { soon } from "../common/timers.js";
import type { ModularStore } from "../store/createStore.js";
import { OUTDATED_FOR, type Marked } from "../store/tree.js";

type Send = (action: unknown) => unknown;
type Thunk = (dispatch: Send, ...rest: unknown[]) => unknown;

/** The time between two restarts. An era leads to the next, so the past is freed with the last work that began in it. */
interface Era {
  end?: { hasCleared: NonNullable<Marked[typeof OUTDATED_FOR]>; next: Era };
}

export interface Work {
  era: Era;
  origin: Origin;
  /** It is a thunk whose promise has not settled. */
  isWaiting?: boolean;
}

/** A piece of work, then the work that dispatched it, and so on. If the first calls `restart`, none of them is cut off. */
export type Callers = readonly Work[];

/** The list of callers is cut at this length, since a thunk that polls dispatches itself without end. */
const CALLERS_KEPT = 8;

/** An app shares these with its child apps, since their actions cross. */
export interface Fences {
  /** The work that is running at this moment, if that is known. */
  running: () => Callers;
  /** Notes that a piece of work begins. What outdated work begins is outdated too. */
  begin: (source?: FaultSource) => Callers;
  /** Calls back as a part of this work. */
  during: <T>(callers: Callers, work: () => T) => T;
  dispatchFor: (callers: Callers, dispatch: Send) => Send;
  /** The action as it is or, if the work is outdated, a marked copy. */
  mark: (action: unknown, work: Work) => unknown;
  /** The first middleware's job: gives each thunk a fence. */
  pass: (action: unknown, next: Send) => unknown;
  /**
   * A restart is about to clear these names in these stores. All work so far becomes outdated, but for the `askers`.
   * The result ends the restart's promise, by calling `settle`.
   */
  endEra: (
    covers: (name: string) => boolean,
    stores: object[],
    askers: Callers,
  ) => (settle: () => void) => void;
}

const verdicts = /* @__PURE__ */ new Map<string, boolean>();

/**
 * RTK Query finds its state by the identity of `dispatch`, so its thunks must get the store's own, and cannot be fenced.
 * Nothing marks them, so this searches a thunk's source text. RTK Query's getters never call `dispatch`, and its
 * `initiate` thunks name the option `subscriptionOptions` or `fixedCacheKey`. Where an engine hides the source, as
 * Hermes does, every thunk gets the store's own.
 */
function needsStoreDispatch(thunk: Thunk): boolean {
  const source = String(thunk);
  let verdict = verdicts.get(source);
  if (verdict === undefined) {
    const parameter = /[\w$]+(?=\s*(?:=>|[,)]))/.exec(source)?.[0].replace(/\$/g, "\\$&");
    // `arguments` is what compilers make of an async function.
    const isUsed = new RegExp(`^async\\b|\\barguments\\b|[^\\w$.]${parameter}\\s*\\(|\\.then\\(`).test(
      source,
    );
    verdict = !isUsed || (!source.startsWith("async") && /subscriptionOptions|fixedCacheKey/.test(source));
    verdicts.set(source, verdict);
  }
  return verdict;
}

export function createFences(): Fences {
  let now: Era = {};
  let running: Callers = [];
  /** While the code that has awaited a restart goes on: the era that the restart ended. */
  let resumed: Era | undefined;
  /** The async thunks in flight that have the store's own `dispatch`. Their outcomes are known by their request ids. */
  const requests = new Map<unknown, Work>();

  const begin = (source?: FaultSource): Callers => [
    { era: running[0]?.era ?? now, origin: originOf(source) },
    ...running.slice(0, CALLERS_KEPT),
  ];

  function during(callers: Callers, send: Send, action: unknown): unknown {
    const outer = running;
    running = callers;
    try {
      return send(action);
    } finally {
      running = outer;
    }
  }

  /** Carries work over the end of an era. Work from an era before that stays outdated. */
  function renew(callers: Callers, ended: Era): void {
    for (const work of callers) if (work.era === ended) work.era = ended.end?.next ?? ended;
  }

  function mark(action: unknown, { era }: Work): unknown {
    if (!era.end || !isAction(action)) return action;
    const last = now;
    const outdatedFor: Marked[typeof OUTDATED_FOR] = (name, storeId) => {
      for (let at = era; at !== last && at.end; at = at.end.next)
        if (at.end.hasCleared(name, storeId)) return true;
      return false;
    };
    return { ...action, [OUTDATED_FOR]: outdatedFor };
  }

  const dispatchFor: Fences["dispatchFor"] = (callers, dispatch) => (action) => {
    const work = callers[0] as Work;
    // After an await, nothing tells which thunk has called `app.restart`. A thunk that dispatches in the very microtasks
    // in which the restart's promise calls back is taken to be that one. A wider window would let old work through.
    if (resumed && work.isWaiting) renew(callers, resumed);
    // What subscribers do about a plain action is work of their own.
    return actAs(work.origin, () =>
      typeof action === "function"
        ? during(callers, dispatch, action)
        : during([], dispatch, mark(action, work)),
    );
  };

  function runThunk(thunk: Thunk, next: Send): unknown {
    const callers = begin();
    const work = callers[0] as Work;
    const isFenced = !needsStoreDispatch(thunk);
    const fenced: Thunk = (dispatch, ...rest) => thunk(dispatchFor(callers, dispatch), ...rest);
    const result = during(callers, next, isFenced ? Object.assign(fenced, thunk) : thunk);
    if (!isThenable(result)) return result;

    const { requestId } = result as { requestId?: unknown };
    function end(): void {
      work.isWaiting = false;
      if (requests.get(requestId) === work) requests.delete(requestId);
    }
    if (requestId !== undefined) {
      if (!isFenced && !requests.has(requestId)) requests.set(requestId, work);
      work.isWaiting = true;
      void result.then(end, end);
    } else if (isFenced && result instanceof Promise && !Object.keys(result).length) {
      work.isWaiting = true;
      // The caller gets a new promise, so that a rejection which nobody handles is still reported as such.
      return result.finally(end);
    }
    return result;
  }

  return {
    running: () => running,
    begin,
    during: (callers, work) =>
      during(callers, () => actAs((callers[0] as Work).origin, work), undefined) as never,
    dispatchFor,
    mark,
    pass(action, next) {
      if (typeof action === "function") return runThunk(action as Thunk, next);
      const request = requests.size && requests.get(read(read(action, "meta"), "requestId"));
      return request ? actAs(request.origin, () => next(mark(action, request))) : next(action);
    },
    endEra(covers, stores, askers) {
      const ended = now;
      const reached = new WeakSet(stores);
      now = {};
      ended.end = { hasCleared: (name, storeId) => reached.has(storeId) && covers(name), next: now };
      renew(askers, ended);
      // Settling a promise queues its reactions at once, so just those run between these two microtasks.
      return (settle) =>
        soon(() => {
          soon(() => (resumed = ended));
          settle();
          soon(() => (resumed = undefined));
        });
    },
  };
}

/** Whether an action comes from work that began before a restart which cleared this name in this store. */
export const isOutdated = (action: unknown, name: string, { id }: ModularStore): boolean =>
  !!(action as Marked | null | undefined)?.[OUTDATED_FOR]?.(name, id);
