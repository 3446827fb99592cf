// The records that the graph is made of.
import type { ServiceIdentifier } from "inversify";
import type { FaultSource, ModulistError } from "../common/errors.js";
import type { ModuleInfo } from "../module/info.js";
import type { Undo } from "../types/index.js";
import type { AnyFactory, BareRef, Hooks, Isolation, ParamValues } from "./markers.js";
import type { Phase } from "./phases.js";

/** What one app knows about one factory, class, token or lazy reference. */
export interface Registration {
  ref: BareRef;
  /** Unique in its app, and rising. */
  number: number;
  /** What stands in for it: a binding's factory, or what a lazy import gave. */
  forwardsTo?: Registration | undefined;
  /** The token that a binding fills with it. */
  token?: BareRef;
  factory: AnyFactory | undefined;
  constant?: { value: unknown } | undefined;
  fetching?: Promise<void> | undefined;
  imported?: true;
  /** The name of the module that its factory has had installed in this app. */
  moduleName?: string | undefined;
  /** Set if `modules` lists it as isolated. Every load of it is isolated then. */
  isolation?: Isolation | undefined;
  /** Set once a load or a route has named it as isolated. A snapshot then loads it so. */
  lastIsolation?: Isolation | undefined;
  /** Its installed instances by key, except those private to an owner. */
  instances: Map<string | undefined, Instance>;
}

/** One module, service or bound value of one app. */
export interface Instance {
  readonly phase: Phase;
  /** A module that its owner's factory wired by hand has none. */
  registration: Registration | undefined;
  key: string | undefined;
  /** The values of the params that it needs. An instance that has an owner has the owner's. */
  values: ParamValues | undefined;
  owner: Instance | undefined;
  /** The dependent that first asked for it or, for a root, where the user listed it. */
  via: Instance | string | undefined;
  /** Set if a parent app or container has it. */
  fromParent: FromParent | undefined;
  /** One for each parameter of its factory: the instance to pass, what reads a key or a param, or nothing. */
  args: Argument[];
  edges: Edge[];
  dependents: Set<Instance>;

  /** What it is bound under in inversify. */
  id: ServiceIdentifier | undefined;
  value: unknown;
  /** Set if it is a module that this app installs. */
  info: ModuleInfo | undefined;
  enabled: boolean;
  hooks: Hooks | undefined;
  /** Takes back the making of its value. */
  destroy: (() => unknown) | undefined;

  /** Rises with each instance that is installed, so it is above its dependencies'. */
  order: number;
  holds: Set<Hold>;
  /** How many holds and needed dependents it has. At 0 it leaves. */
  needs: number;
  /** What belongs to the start that is queued, under way or done. A stop takes it away. */
  run: Run | undefined;
  /** Why its last start failed. */
  error: ModulistError | undefined;
  /** It is isolated and has failed. Its reducers and middleware no longer run, and its state stays when it leaves. */
  isEjected: boolean;
}

export type Argument = Edge | (() => string | undefined) | undefined;

export interface Edge {
  type: "required" | "optional" | "own";
  to: Instance;
  /** An optional dependency that is there only because something else wants it. */
  byChance?: boolean;
}

/** How an app gets an instance that belongs to its parent app or container. */
export interface FromParent {
  get: () => unknown;
  /** Gives a promise if the parent has yet to start it. */
  whenStarted?: () => PromiseLike<unknown> | undefined;
  /** Makes its state readable in this app. */
  track?: () => Undo;
  release?: () => void;
}

/** One reason for an instance to stay. A hot swap points it at the new instance. */
export interface Hold {
  instance: Instance;
  /** Shown in the graph. */
  by: string;
  /** Hears, once, that the instance runs or why it does not. */
  onStart?: ((error?: ModulistError) => void) | undefined;
  onSwap?: (() => void) | undefined;
  isolation?: Isolation | undefined;
  /** The load that has taken it. */
  load?: object | undefined;
}

/** One start of one instance. */
export interface Run {
  instance: Instance;
  /** Rises with each run, so it is above its dependencies'. */
  order: number;
  group: StartGroup;
  /** What its hooks are called with, and the controller of that `signal`. Only an instance with hooks has them. */
  params: (() => object) | undefined;
  controller: AbortController | undefined;
  undos: [Undo | void, FaultSource][];
  /** How many of its edges are known to lead to a running instance. */
  checked: number;
  /** The milliseconds that its own start has taken. */
  time: number;
  /** Set when a stop takes the run: its hooks' `dispatch` goes through this from then on. */
  fence?: { dispatch: (action: unknown) => unknown };
}

/** The runs that start together. */
export interface StartGroup {
  /** Settles when their kinds have started. */
  opening?: Promise<void> | undefined;
  /** Counts one run that no longer holds up `didStart`. */
  countDown: () => void;
}
