import { isAction, type Middleware } from "redux";
import type { Source } from "../container/catalog.js";
import { ownedBy, reach, type Loan } from "../container/node.js";
import type { Lender } from "../container/plan.js";
import { asShared, type SharedRef } from "../container/references.js";
import { factsOf } from "../module/facts.js";
import { readPath, SCOPE_PATH } from "../module/state.js";
import type { Bridge } from "../types/index.js";
import { OWN_ACTION, type Mount } from "../store/tree.js";
import type { Core } from "./core.js";
import type { Hold } from "./holds.js";
import { mountsOf } from "./installer.js";
import { undoAll } from "./kinds.js";
import { disposedError } from "./loader.js";
import { rebuild } from "./replace.js";

const TRACK = `${OWN_ACTION}track`;

/** Whether the app, or failing that the nearest app above it, has this loaded. */
function isLoaded(core: Core | undefined, ref: SharedRef): boolean {
  const node = core?.catalog.find(ref);
  return node ? node.needs > 0 && node.enabled : !!core && isLoaded(core.parent, ref);
}

/** The hold outlasts a failed start of the parent, so that both apps can try again. */
function borrow(core: Core, parent: Core, ref: SharedRef): Hold {
  // Loading it makes the parent borrow it in turn, if it belongs to an app further up.
  const lease = parent.loader.acquire(ref, "child");
  if (!lease.hold) throw lease.error ?? disposedError();
  const hold = parent.holds.add(lease.hold.node, "child");
  parent.loader.release([lease]);
  core.borrowed.add(hold);
  return hold;
}

/** Lends what the parent has loaded, unless the child lists it in its own `modules`. */
export function lendFromParent(core: Core, parent: Core): Lender {
  let listed: Set<Source> | undefined;
  return (source, key, isOwn) => {
    listed ??= new Set(
      (core.options.modules ?? []).flatMap((ref) => (ref ? core.catalog.resolve(asShared(ref))[0] : [])),
    );
    const ref: SharedRef = key === undefined ? source.ref : { $ref: "keyed", target: source.ref, key };
    if (isOwn || listed.has(source) || !isLoaded(parent, ref)) return undefined;
    return () => {
      const hold = borrow(core, parent, ref);
      const refresh = (): unknown =>
        core.phase !== "disposed" &&
        rebuild(
          core,
          [...core.nodes].filter((each) => each.loan === loan),
          () => undefined,
        );
      hold.onSwap = () => undoAll(core, [[refresh]]);
      const loan: Loan = {
        value: hold.node.value,
        // Asked anew at each start of the child.
        get ready() {
          if (parent.loader.statusOf(hold.node) === "ready") return undefined;
          return new Promise<void>((resolve, reject) =>
            parent.holds.start([hold], (error) => (error ? reject(error) : resolve())),
          );
        },
        release() {
          core.borrowed.delete(hold);
          void parent.holds.release([hold]);
        },
      };
      return loan;
    };
  };
}

/** The app that has a module as its own, at or above `core`, and the reducers of that module and its `own` ones. */
export function homeOf(core: Core, ref: SharedRef): [Core, Mount[]] {
  const node = core.catalog.find(ref);
  if (core.parent && !node?.facts) return homeOf(core.parent, ref);
  return [
    core,
    [...reach(node ? [node] : [], ownedBy)].flatMap(({ facts }) => (facts ? mountsOf(facts) : [])),
  ];
}

/** Mirrors tracked state into the child, and sends actions up. Nothing comes down as an action, so none echoes. */
export function connectToParent(core: Core, parent: Core, { track = [], forward }: Bridge = {}): void {
  const { hub } = core;
  hub.mount({ owner: "the scope", path: SCOPE_PATH, handles: [], reduce: () => core.depth });

  parent.children.add(core.app);

  const homes = new Set<Core>();
  const checks = [...new Set(track)].flatMap((ref) => {
    factsOf(parent.app.get(ref), "bridge.track");
    borrow(core, parent, asShared(ref));
    const [home, mounts] = homeOf(parent, asShared(ref));
    homes.add(home);
    return mounts.map(({ owner, path }) => {
      const reduce = (): unknown => readPath(home.hub.store.getState(), path);
      hub.mount({ owner, path, handles: [TRACK], reduce });
      return () => reduce() !== readPath(hub.peek(), path);
    });
  });
  const mirror = (): void => {
    if (checks.some((differs) => differs())) hub.store.dispatch({ type: TRACK });
  };
  hub.store.dispatch({ type: TRACK });
  for (const home of homes) core.cleanups.add(home.hub.store.subscribe(mirror));

  /** An action belongs to the module whose instance its type starts with. */
  const isOwned = (type: string): boolean =>
    [...type.matchAll(/\//g)].some(({ index }) => core.installer.modules.has(type.slice(0, index)));
  const sendUp: Middleware = () => (next) => (action) => {
    const result = next(action);
    if (isAction(action) && !action.type.startsWith(OWN_ACTION)) {
      const owned = isOwned(action.type);
      if (!(forward ? forward(action, owned) : !owned)) return result;
      parent.hub.store.dispatch(action);
      // The parent may be holding its notices back.
      mirror();
    }
    return result;
  };
  hub.use(sendUp, true);
}
