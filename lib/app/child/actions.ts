// Which actions pass between a child app and the apps above it.
import { isAction, type Middleware } from "redux";
import { DEV } from "../../common/development.js";
import { warnOnce } from "../../common/warn.js";
import { nameOf, ownedBy, reach } from "../../container/instance.js";
import type { ModularStore } from "../../store/createStore.js";
import { OWN_ACTION } from "../../store/tree.js";
import type { Bridge, Undo } from "../../types/index.js";
import type { Base } from "../base.js";
import type { Parent } from "./parent.js";

type Names = Pick<ReadonlySet<string>, "has">;

/** An action on its way up, and the stores that have seen it. */
interface Rising {
  type: string;
  seenBy: Set<ModularStore>;
}

/** redux-saga's END ends the sagas of the store that it reaches. */
const staysHere = (type: string): boolean =>
  type.startsWith(OWN_ACTION) || type === "@@redux-saga/CHANNEL_END";

/** An action belongs to the module whose instance its type starts with. */
function belongsTo(names: Names, type: string): boolean {
  for (let at = type.indexOf("/"); at >= 0; at = type.indexOf("/", at + 1)) {
    if (names.has(type.slice(0, at))) return true;
  }
  return false;
}

interface Uses extends Pick<Base, "store"> {
  ownModules: Names;
  parent: Parent;
  heard: readonly unknown[];
  forward: Bridge["forward"];
  refreshTracked: () => void;
}

/** Sends the child's actions up, and brings those of the `heard` modules down. None comes back to where it was. */
export function connectActions(uses: Uses): Undo[] {
  const { store, ownModules, parent, heard, forward, refreshTracked } = uses;
  let up: Rising | undefined;
  /** The type of the action that is on its way down. */
  let down: string | undefined;

  const sendUp: Middleware = () => (next) => (action) => {
    if (!isAction(action) || staysHere(action.type)) return next(action);
    const { type } = action;
    const cameDown = type === down;
    if (cameDown) down = undefined;
    const result = next(action);
    const owned = belongsTo(ownModules, type);
    if (cameDown || !(forward ? forward(action, owned) : !owned)) return result;
    const outer = up;
    up = { type, seenBy: new Set() };
    try {
      parent.store.redux.dispatch(action);
    } finally {
      up = outer;
    }
    refreshTracked();
    return result;
  };
  store.use(sendUp, true);

  /** By the store of their modules: the instances whose actions come down, and types that are not named after those. */
  const sources = new Map<ModularStore, Set<string>>();
  if (DEV) for (let at: Parent | undefined = parent; at; at = at.above) sources.set(at.store, new Set());
  for (const [source, instance] of heard.map(parent.locate).filter((found) => !!found)) {
    const names = sources.get(source) ?? new Set();
    sources.set(source, names);
    for (const each of reach([instance], ownedBy)) {
      if (!each.info) continue;
      names.add(nameOf(each));
      const { actions } = each.info.module;
      for (const type of Object.values(actions.types)) names.add(type);
      // A slice lists no types, but its creators have them.
      for (const creator of Object.values(actions) as ({ type?: string } | undefined)[]) {
        if (creator?.type) names.add(creator.type);
      }
    }
  }

  return [...sources].map(([source, names]) => {
    const bringDown: Middleware = () => (next) => (action) => {
      if (!isAction(action) || staysHere(action.type)) return next(action);
      const { type } = action;
      const cameUp = up?.type === type && !up.seenBy.has(source) && up.seenBy.add(source);
      if (cameUp) return next(action);
      if (!names.has(type) && !belongsTo(names, type)) {
        if (DEV) warnIfUnheard(type, uses, source, sources);
        return next(action);
      }
      // The parent's subscribers may dispatch, and the child must get those actions after this one.
      return source.batch(() => {
        const result = next(action);
        refreshTracked();
        down = type;
        try {
          store.redux.dispatch(action);
        } finally {
          down = undefined;
        }
        return result;
      });
    };
    return source.use(bringDown, true);
  });
}

function warnIfUnheard(
  type: string,
  { store, ownModules }: Uses,
  source: ModularStore,
  sources: Map<ModularStore, Set<string>>,
): void {
  const found = store.handlersOf(type);
  const [handler] = found instanceof Set ? found : [found];
  const module = handler?.mount.owner;
  const isHeard = [...sources.values()].some((names) => names.has(type) || belongsTo(names, type));
  if (!module || isHeard || belongsTo(ownModules, type) || !source.handlersOf(type)) return;
  warnOnce(
    `It handles "${type.replace(/#[^/]*/, "#key")}", but that was dispatched to the parent app, and did not reach this child.`,
    {
      module,
      fix: "List the action's module in the child's bridge: { hear: [Module] }.",
    },
  );
}
