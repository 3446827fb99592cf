// Taken at import, so that a runner's fake timers, installed later, cannot stop a timeout.
const { setTimeout, clearTimeout } = globalThis;

/** Calls back after real milliseconds. Returns the function that cancels this. */
export function after(milliseconds: number, callback: () => void): () => void {
  const timer = setTimeout(callback, milliseconds);
  return () => clearTimeout(timer);
}
