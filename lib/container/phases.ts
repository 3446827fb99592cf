import { DEV } from "../common/development.js";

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

/** The phases that may follow each. Development builds hold every move to this. */
const NEXT: Record<Phase, Phase[]> = {
  planned: ["built", "gone"],
  // An `own` instance is built again if its owner's name was not what had been guessed.
  built: ["built", "installed", "gone"],
  installed: ["queued", "gone"],
  queued: ["starting", "installed"],
  starting: ["waiting", "stopping"],
  waiting: ["initializing", "stopping"],
  initializing: ["running", "stopping"],
  running: ["stopping"],
  stopping: ["installed", "restarting"],
  restarting: ["queued", "stopping"],
  gone: [],
};

type Phased = { readonly phase: Phase };

export function move(instance: Phased, to: Phase): void {
  if (DEV && !NEXT[instance.phase].includes(to)) {
    throw new Error(`A bug in redux-modulist: an instance went from "${instance.phase}" to "${to}".`);
  }
  (instance as { phase: Phase }).phase = to;
}

// Where these three lead depends on where the instance is.

export const moveOnStart = (instance: Phased): void =>
  move(instance, instance.phase === "stopping" ? "restarting" : "queued");

export const moveOnStop = (instance: Phased): void =>
  move(instance, instance.phase === "queued" ? "installed" : "stopping");

export const moveOnStopped = (instance: Phased): void =>
  move(instance, instance.phase === "restarting" ? "queued" : "installed");

/** Whether it is to start, and nothing of that start has been called yet. */
export const isQueued = ({ phase }: Phased): boolean => phase === "queued" || phase === "restarting";

/** Whether it has yet to join the app. */
export const isNew = ({ phase }: Phased): boolean => phase === "planned" || phase === "built";
