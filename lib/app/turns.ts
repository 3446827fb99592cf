import type { Pending } from "../common/steps.js";

/**
 * Users' code runs in the middle of loading, starting and stopping, and may call the app. Such a call waits its
 * turn. What it waits for is synchronous, and so has ended a microtask later.
 */
export interface Turns {
  /** Runs a hook or a kind's function. Starts, stops and swaps that it asks for wait until it has returned. */
  callUserCode: <T>(work: () => T) => T;
  /** Runs work during which instances are half in and half out. Loads wait for that too. */
  editGraph: <T>(work: () => T) => T;
  afterUserCode: () => Pending;
  afterGraphEdit: () => Pending;
}

export function createTurns(): Turns {
  let calls = 0;
  let edits = 0;

  function run<T>(work: () => T, edit: number): T {
    calls++;
    edits += edit;
    try {
      return work();
    } finally {
      calls--;
      edits -= edit;
    }
  }

  return {
    callUserCode: (work) => run(work, 0),
    editGraph: (work) => run(work, 1),
    afterUserCode: () => (calls ? Promise.resolve() : undefined),
    afterGraphEdit: () => (edits ? Promise.resolve() : undefined),
  };
}
