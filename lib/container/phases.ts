import { DEV } from "../development.js";

/** Where an instance stands. `move` alone changes it. */
export type Phase =
  /** It is in a plan. Its factory has not run. */
  | "planned"
  /** Its factory has run, and inversify holds the result. */
  | "built"
  /** It has joined the app, and does not run. */
  | "installed"
  /** It is to start, and nothing of it has been called yet. */
  | "queued"
  /** Its `willStart` has been called. The kinds start next. */
  | "starting"
  /** Its kinds have started, and its dependencies are not all running yet. */
  | "waiting"
  /** Its `init` is under way. */
  | "initializing"
  | "running"
  /** Its `stop` hook, and then its kinds' undos, are under way or wait for its dependents'. */
  | "stopping"
  /** The same, but it has been asked to start again afterwards. */
  | "restarting"
  | "gone";

/** For each event: the phases in which it may happen, and the phase that follows each. */
const MOVES = {
  // An `own` instance is built again if its owner's name was not what had been guessed.
  build: { planned: "built", built: "built" },
  install: { built: "installed" },
  queue: { installed: "queued", stopping: "restarting" },
  begin: { queued: "starting" },
  wait: { starting: "waiting" },
  init: { waiting: "initializing" },
  ready: { initializing: "running" },
  stop: {
    queued: "installed",
    starting: "stopping",
    waiting: "stopping",
    initializing: "stopping",
    running: "stopping",
    restarting: "stopping",
  },
  stopped: { stopping: "installed", restarting: "queued" },
  discard: { planned: "gone", built: "gone", installed: "gone" },
} satisfies Record<string, Partial<Record<Phase, Phase>>>;

export function move(instance: { readonly phase: Phase }, event: keyof typeof MOVES): void {
  const next = (MOVES[event] as Partial<Record<Phase, Phase>>)[instance.phase];
  if (DEV && !next) throw new Error(`A bug in redux-modulist: "${event}" in the phase "${instance.phase}".`);
  (instance as { phase: Phase | undefined }).phase = next;
}

/** Whether it has yet to join the app. */
export const isNew = ({ phase }: { phase: Phase }): boolean => phase === "planned" || phase === "built";
