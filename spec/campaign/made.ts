/** One call of a factory, as the modules themselves saw it. Nothing here is read from the library. */
export interface Made {
  plan: any;
  version: number;
  instance?: string;
  key?: string;
  owner?: Made;
  /** What the factory was given, one for each of `plan.needs`. */
  given: (Made | undefined)[];
  /** From `willStart` until `stop` has ended. */
  run?: { kinds: boolean; init: boolean; ready: boolean; didStart: boolean; stop: boolean; crashed: boolean };
  kindsRunning: number;
  sagasRunning: number;
  /** A service's hooks: from `init` until `stop` has ended. */
  serving?: { ready: boolean; stop: boolean };
  /** A class's `@preDestroy`. */
  destroyed?: "begun" | "ended";
}

/** The modules below this one, looking through services. */
export const modulesBelow = (made: Made): Made[] =>
  made.given.flatMap((each) => (!each ? [] : each.instance ? each : modulesBelow(each)));

/** All that this one was given, at any depth. A disabled module keeps nothing, and its dependents are refused. */
export const below = (made: Made): Made[] =>
  made.given.flatMap((each) => (each && !each.plan.disabled ? [each, ...below(each)] : []));

export const hasHooks = ({ plan }: Made): boolean => plan.service && plan.hasHooks;

/** Whether its `init`, if it has one, has ended. */
export const isReady = (made: Made): boolean =>
  !!(made.instance ? made.run?.ready : !hasHooks(made) || made.serving?.ready);
