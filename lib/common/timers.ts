// Every timer of the library goes through here, so that a test's fake timers cannot hold it up.

/** The fakes of Jest, Vitest and Sinon keep the real functions here. They may be in place before this file runs. */
interface Fake {
  clock?: { _setTimeout?: typeof setTimeout; _clearTimeout?: typeof clearTimeout };
}

function findRealTimers(): [typeof setTimeout, typeof clearTimeout] {
  const { clock } = setTimeout as Fake;
  return [clock?._setTimeout ?? setTimeout, clock?._clearTimeout ?? clearTimeout];
}

const realTimers = /* @__PURE__ */ findRealTimers();

/** A timer fires at once if it is set to this or more, where callers mean "never". */
const LONGEST = 2 ** 31;

/** Calls back after real milliseconds. Returns the function that cancels it. */
export function after(milliseconds: number, callback: () => void): () => void {
  if (!(milliseconds < LONGEST)) return () => undefined;
  const [set, clear] = realTimers;
  const timer = set(callback, milliseconds);
  return () => clear(timer);
}

/** Calls back in a microtask. Fake timers replace `queueMicrotask`, but never promises. */
export const soon = (callback: () => void): void => void Promise.resolve().then(callback);

/** Like `after`, but a test's fake clock may run it down. A weak one does not keep Node's process alive. */
export function later(milliseconds: number, callback: () => void, { isWeak = false } = {}): () => void {
  if (!(milliseconds < LONGEST)) return () => undefined;
  const clear = clearTimeout;
  const timer = setTimeout(callback, milliseconds);
  if (isWeak) (timer as { unref?: () => void }).unref?.();
  return () => clear(timer);
}
