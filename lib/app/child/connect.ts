import { asShared } from "../../container/checks.js";
import { withKey } from "../../container/instance.js";
import type { SharedRef } from "../../container/markers.js";
import type { AskParent } from "../../container/plan.js";
import type { FromParent, Hold, Registration } from "../../container/records.js";
import { infoOf } from "../../module/info.js";
import { SCOPE_PATH } from "../../module/state.js";
import type { App, Bridge, Undo } from "../../types/index.js";
import type { Base } from "../base.js";
import type { Installer } from "../install.js";
import { connectActions } from "./actions.js";
import type { Parent } from "./parent.js";
import { createTracking, type Tracking } from "./tracking.js";

/** A child app's ties to its parent. */
export interface Connection {
  /** Offers what the parent has loaded, unless the child lists it in its own `modules`. */
  ask: AskParent;
  /** Sets the bridge up. */
  open: (bridge: Bridge, parentApp: App, ownModules: Installer["modules"], depth: number) => void;
  /** Nothing comes down any more. */
  close: () => void;
  /** Gives up all that the child holds in the parent. */
  release: () => void;
  tracked: Tracking["tracked"];
}

interface Uses extends Pick<Base, "phase" | "store" | "registry"> {
  parent: Parent;
  /** The child's `modules`. */
  modules: readonly unknown[];
  onSwap: (fromParent: FromParent) => void;
}

export function connect(uses: Uses): Connection {
  const { phase, parent, store, registry, modules, onSwap } = uses;
  const tracking = createTracking(store, parent);
  const holds = new Set<Hold>();
  const undos: Undo[] = [tracking.stop];
  let listed: Set<Registration> | undefined;

  function hold(ref: SharedRef): Hold {
    const made = parent.hold(ref);
    holds.add(made);
    return made;
  }

  function share(ref: SharedRef): FromParent {
    let held: Hold;
    const fromParent: FromParent = {
      get() {
        held = hold(ref);
        held.onSwap = () => onSwap(fromParent);
        return held.instance.value;
      },
      track: () => tracking.add(held.instance.value, false),
      whenStarted: () => parent.whenStarted(held),
      // A disposed child gives all up at once.
      release: () => void (phase.now !== "disposed" && holds.delete(held) && parent.release([held])),
    };
    return fromParent;
  }

  return {
    tracked: tracking.tracked,
    ask(registration, key, isOwn) {
      listed ??= new Set(modules.flatMap((ref) => (ref ? registry.resolve(asShared(ref))[0] : [])));
      const ref = withKey(registration.ref, key);
      return !isOwn && !listed.has(registration) && parent.has(ref) ? share(ref) : undefined;
    },
    open({ track = [], hear = [], forward }, parentApp, ownModules, depth) {
      const take = (ref: unknown, option: string): unknown => {
        const { module } = infoOf(parentApp.get(asShared(ref) as never), option);
        hold(asShared(ref));
        return module;
      };
      store.mount({ owner: "the scope", path: SCOPE_PATH, handles: [], reduce: () => depth });
      store.announce("track", []);
      for (const ref of new Set(track)) tracking.add(take(ref, "bridge.track"), true);
      const heard = hear.map((ref) => take(ref, "bridge.hear"));
      // After a forward the parent may be holding its subscribers' calls back.
      undos.push(
        ...connectActions({ store, ownModules, parent, heard, forward, refreshTracked: tracking.refresh }),
      );
    },
    close: () => undos.forEach((undo) => undo()),
    release: () => void parent.release([...holds]),
  };
}
