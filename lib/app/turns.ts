import type { Pending } from "./steps.js";

/**
 * Users' code runs in the middle of loading, starting and stopping, and may call the app. Such a call waits its
 * turn. Steps are synchronous, so the one under way has ended a microtask later.
 */
export interface Turns {
  /** Runs a step that starts, stops and swaps must wait for. */
  step: <T>(work: () => T) => T;
  /** Runs a step during which the graph is half changed. Loads wait for it too. */
  change: <T>(work: () => T) => T;
  afterStep: () => Pending;
  afterChange: () => Pending;
}

export function createTurns(): Turns {
  let steps = 0;
  let changes = 0;

  function run<T>(work: () => T, change: number): T {
    steps++;
    changes += change;
    try {
      return work();
    } finally {
      steps--;
      changes -= change;
    }
  }

  return {
    step: (work) => run(work, 0),
    change: (work) => run(work, 1),
    afterStep: () => (steps ? Promise.resolve() : undefined),
    afterChange: () => (changes ? Promise.resolve() : undefined),
  };
}
