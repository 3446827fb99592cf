import { isAction, type Middleware } from "redux";
import type { Source } from "../container/catalog.js";
import { ownedBy, reach, type Loan } from "../container/node.js";
import type { Lender } from "../container/plan.js";
import { asShared, type SharedRef } from "../container/references.js";
import { factsOf } from "../module/facts.js";
import { readPath, SCOPE_PATH } from "../module/state.js";
import type { Bridge } from "../module/types/options.js";
import { OWN_ACTION } from "../store/tree.js";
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

/** Mirrors tracked state into the child, and sends actions up. Nothing comes down as an action, so none echoes. */
export function connectToParent(core: Core, parent: Core, { track = [], forward }: Bridge = {}): void {
  const { hub } = core;
  const above = parent.hub.store;
  hub.mount({ owner: "the scope", path: SCOPE_PATH, handles: [], reduce: () => core.depth });

  parent.children.add(core.app);

  const paths = [...new Set(track)].flatMap((ref) => {
    const facts = factsOf(parent.app.get(ref), "bridge.track");
    const { node } = borrow(core, parent, asShared(ref));
    const owned = [...reach(ownedBy(node), ownedBy)].flatMap((each) => each.facts ?? []);
    return [facts, ...owned].flatMap(mountsOf).map(({ owner, path }) => {
      hub.mount({ owner, path, handles: [TRACK], reduce: () => readPath(above.getState(), path) });
      return path;
    });
  });
  const mirror = (): void => {
    const differs = (path: readonly string[]): boolean =>
      readPath(above.getState(), path) !== readPath(hub.peek(), path);
    if (paths.some(differs)) hub.store.dispatch({ type: TRACK });
  };
  hub.store.dispatch({ type: TRACK });
  core.cleanups.add(above.subscribe(mirror));

  /** An action belongs to the module whose instance its type starts with. */
  const isOwned = (type: string): boolean =>
    [...type.matchAll(/\//g)].some(({ index }) => core.installer.modules.has(type.slice(0, index)));
  const sendUp: Middleware = () => (next) => (action) => {
    const result = next(action);
    if (isAction(action) && !action.type.startsWith(OWN_ACTION)) {
      const owned = isOwned(action.type);
      if (!(forward ? forward(action, owned) : !owned)) return result;
      above.dispatch(action);
      // The parent may be holding its notices back.
      mirror();
    }
    return result;
  };
  hub.use(sendUp, true);
}
