// Mistakes that only show while an app runs. A production build has none of this.
import { isAction, type Middleware, type UnknownAction } from "redux";
import { read, readPath } from "../../common/objects.js";
import { after, soon } from "../../common/timers.js";
import { warnOnce } from "../../common/warn.js";
import { nameOf } from "../../container/instance.js";
import type { Instance } from "../../container/records.js";
import type { ModuleInfo } from "../../module/info.js";
import type { ModularStore } from "../../store/createStore.js";
import { OWN_ACTION } from "../../store/tree.js";
import type { Undo } from "../../types/index.js";
import type { AppPhase } from "../base.js";
import type { Installer } from "../install.js";
import type { Kinds } from "../kinds.js";

/** An app may start late, as after redux-persist has read its storage. */
const START_WITHIN = 2000;

/** Warns if an app that has something to start has not been started. */
export function checkStarted(app: AppPhase, installer: Installer, { parts }: Kinds): void {
  // A model works without one: its `start` only clears the statuses that a snapshot brought.
  const waitsForStart = (feature: string): boolean => feature !== "model" && !!parts.get(feature)?.start;
  const needsStart = ({ hooks, info }: Instance): boolean =>
    !!hooks || (!!info?.enabled && info.features.some(({ kind }) => waitsForStart(kind.feature)));
  const all = installer.instances();
  const waiting = app.now === "idle" && !all.some(({ error }) => error) && all.find(needsStart);
  if (!waiting) return;
  warnOnce("The app is in use, but has not been started, so no hook, saga or watcher runs.", {
    module: nameOf(waiting),
    fix: "Call app.start() after createApp.",
  });
}

/** Runs `checkStarted` a while from now. */
export const expectStart = (app: AppPhase, installer: Installer, kinds: Kinds): Undo =>
  after(START_WITHIN, () => checkStarted(app, installer, kinds));

/** Keys come from users' data, so only so many of the instances that have left are remembered. */
const GONE_KEPT = 1000;

const typesOf = ({ reducer, module }: ModuleInfo): readonly string[] =>
  reducer?.handles ?? Object.values(module.actions.types);

/** Warns of an action that is meant for an instance that has left, or that would have changed its retained state. */
export function watchRetained(store: ModularStore, { modules }: Installer): Undo {
  const loaded = new Map<string, Instance | undefined>();
  const left = new Map<string, ModuleInfo>();
  /** The action types of each instance that has left. */
  const gone = new Map<string, readonly string[]>();
  const stateOf = ({ path = [] }: ModuleInfo): unknown => readPath(store.peek(), path);

  function wouldChange(info: ModuleInfo, action: UnknownAction): boolean {
    const { reducer, module } = info;
    const state = stateOf(info);
    if (state === undefined || action.type.startsWith(`${module.instance}/`)) return false;
    try {
      return reducer?.handles?.includes(action.type) !== false && reducer?.reduce(state, action) !== state;
    } catch {
      return false;
    }
  }

  function checkAddressee({ type }: UnknownAction): void {
    const module = type.slice(0, type.indexOf("/"));
    if (!gone.get(module)?.includes(type) || modules.has(module) || store.handlersOf(type)) return;
    warnOnce(
      `"${type.replace(/#[^/]*/, "#key")}" was dispatched after this instance had left, and is lost.`,
      {
        module,
        fix: "Keep the module loaded until its work has ended, or end the work in its `stop` hook.",
      },
    );
  }

  function check(action: UnknownAction): void {
    for (const [module, info] of left) {
      if (modules.has(module) || !wouldChange(info, action)) continue;
      const state = stateOf(info);
      left.delete(module);
      // A reset right after the action is the cure.
      soon(() => {
        if (stateOf(info) !== state) return;
        warnOnce(`It is not loaded, so its retained state missed "${action.type}".`, {
          module,
          fix: "To sign out, call app.reset({ except: [...] }). Otherwise keep it loaded, or give it retain: false.",
        });
      });
    }
  }

  const watch: Middleware = () => (next) => (action) => {
    if (isAction(action)) checkAddressee(action);
    const result = next(action);
    if (!isAction(action)) return result;
    if (!action.type.startsWith(OWN_ACTION)) check(action);
    else {
      for (const name of (read(read(action, "payload"), "instances") ?? []) as string[]) {
        // The fault of an isolated module has been reported, and explains whatever it misses.
        const { info } = (!loaded.get(name)?.isEjected && loaded.get(name)) || {};
        left.delete(name);
        if (!modules.has(name) && info) gone.set(name, typesOf(info));
        if (gone.size > GONE_KEPT) gone.delete(gone.keys().next().value as string);
        if (modules.has(name)) loaded.set(name, modules.get(name));
        else if (loaded.delete(name) && info?.reducer && stateOf(info) !== undefined) left.set(name, info);
      }
    }
    return result;
  };
  return store.use(watch, true);
}
