import type { Catalog } from "../container/catalog.js";
import type { Node } from "../container/node.js";
import type { Resolver } from "../container/resolver.js";
import type { App, AppOptions, Assembly, KindTools } from "../types/index.js";
import type { Hub } from "../store/createStore.js";
import type { Hold, Holds } from "./holds.js";
import type { Hot } from "./hot.js";
import type { Installer } from "./installer.js";
import type { Kinds } from "./kinds.js";
import type { Lifecycle } from "./lifecycle.js";
import type { Loader } from "./loader.js";
import type { Pending } from "./steps.js";

/** The parts of one app. Each part gets this object, and reads the others only when it is called. */
export interface Core extends Pick<KindTools, "report" | "track"> {
  app: App;
  options: AppOptions;
  parent: Core | undefined;
  /** How many parent apps it has. */
  depth: number;
  phase: "idle" | "running" | "disposed";
  /** Above 0 while a step of loading, starting or stopping is calling users' code. */
  busy: number;
  hub: Hub;
  catalog: Catalog;
  resolver: Resolver;
  kinds: Kinds;
  installer: Installer;
  lifecycle: Lifecycle;
  holds: Holds;
  loader: Loader;
  hot: Hot | undefined;
  /** The installed nodes, each after its dependencies. */
  nodes: Set<Node>;
  /** Tells the listeners of `onGraphChange`. */
  changed: () => void;
  /** Counts hot swaps, the only thing that changes which nodes `modules` holds. */
  swapCount: number;
  /** The kinds' parts that were assembled during `createApp`. */
  bootParts: readonly Assembly[];
  children: Set<App>;
  /** What it holds in its parent app. */
  borrowed: Set<Hold>;
  /** For `wrapReducer`: the dotted paths in the state that group modules, such as `shop` and `shop.cart#`. */
  groups: Set<string>;
  /** Run when the app is disposed, before its modules stop. */
  cleanups: Set<() => void>;
  /** The state that a server rendered, if the app was made from a snapshot. */
  serverState?: unknown;
}

/** Runs a step that must not be cut in two. The starts, stops and swaps that it asks for wait their turn. */
export function whileBusy<T>(core: Core, step: () => T): T {
  core.busy++;
  try {
    return step();
  } finally {
    core.busy--;
  }
}

/** Steps are synchronous, so the one under way has ended a microtask later. */
export const turnOf = (core: Core): Pending => (core.busy ? Promise.resolve() : undefined);

/** Lets the React bindings get from an app to its parts, which are not public. */
export const cores = new WeakMap<App, Core>();
