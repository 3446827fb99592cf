// Warnings about resets and their lists. A production build has none of this.
import { isAction, type Middleware } from "redux";
import { splitKey } from "../../common/names.js";
import { read, readPath } from "../../common/objects.js";
import { after, soon } from "../../common/timers.js";
import { warnOnce } from "../../common/warn.js";
import { lastResults } from "../../container/labels.js";
import type { ModularStore } from "../../store/createStore.js";
import type { Edit } from "../../store/edits.js";
import { editsIn, OWN_ACTION, RESET } from "../../store/tree.js";
import type { ModuleLists, Undo } from "../../types/index.js";
import type { Base } from "../base.js";
import type { Installer } from "../install.js";
import type { Kinds } from "../kinds.js";

const isWithin = (name: string, entry: string): boolean => `${name}.`.startsWith(`${entry}.`);

/** Whether they differ only in case, in two letters that have changed places, or in one letter that is left out. */
function isSlip(one: string, other: string): boolean {
  const [short = "", long = ""] = [one, other]
    .map((each) => each.toLowerCase())
    .sort((a, b) => a.length - b.length);
  const at = [...long].findIndex((letter, place) => letter !== short[place]);
  if (at < 0) return true;
  const [start, letter, next] = [long.slice(0, at), long.charAt(at), long.charAt(at + 1)];
  const slips = [start + long.slice(at + 1), start + next + letter + long.slice(at + 2)];
  return /[a-z]/.test(letter) && slips.includes(short);
}

/** A listed name may belong to a module that has never loaded, so it cannot be refused. This warns of the likely mistakes. */
export function checkListedNames(
  { only, except }: ModuleLists,
  { store, registry, installer: { modules } }: Pick<Base, "store" | "registry"> & { installer: Installer },
): void {
  const entries = (only ?? except ?? []).filter((each) => typeof each === "string");
  const state = store.peek();
  const known = [...modules.keys(), ...Object.keys(state)].map((each) => splitKey(each)[0]);

  function adviceFor(name: string): string | undefined {
    const path = name.split(".");
    const holder = path.findIndex((_, depth) => store.placeAt(path.slice(0, depth)) === "reducer");
    if (holder > 0) return `A list takes whole states, such as "${path.slice(0, holder).join(".")}".`;
    if (known.some((each) => isWithin(each, name)) || readPath(state, path) !== undefined) return undefined;
    const lazy = registry.lazies.get(name);
    if (lazy) {
      const { factory } = registry.resolve(lazy.ref)[0];
      const real = factory && lastResults.get(factory)?.name;
      return real && !isWithin(real, name)
        ? `That is a lazy id. Write its module's name, "${real}".`
        : undefined;
    }
    const meant = known.find((each) => isSlip(each, name));
    return meant && `Did you mean "${meant}"?`;
  }

  for (const [name] of entries.map(splitKey)) {
    const fix = adviceFor(name);
    if (fix) warnOnce(`"${name}" in \`${only ? "only" : "except"}\` names no module.`, { fix });
  }
}

interface OpenRequest {
  /** The removals of the resets that it has outlived. */
  outlived: Edit[];
  /** A reset that comes with its first step is probably its own. So is one that comes with its last. */
  hasWaited: boolean;
}

/** Warns when a thunk from before a reset brings data into the state that was reset. */
export function watchLateThunks(store: ModularStore): Undo {
  const requests = new Map<unknown, OpenRequest>();

  function noteReset(edits: Edit[]): void {
    const earlier = [...requests.values()].filter(({ hasWaited }) => hasWaited);
    if (earlier.length)
      after(0, () => earlier.forEach((each) => (each.outlived = each.outlived.concat(edits))));
  }

  const watch: Middleware = () => (next) => (action) => {
    if (!isAction(action)) return next(action);
    if (action.type === RESET) noteReset(editsIn(action) ?? []);
    const meta = read(action, "meta");
    const [id, status] = [read(meta, "requestId"), read(meta, "requestStatus")];
    if (status === "pending") {
      const request: OpenRequest = { outlived: [], hasWaited: false };
      requests.set(id, request);
      soon(() => (request.hasWaited = true));
      return next(action);
    }
    const outlived = requests.get(id)?.outlived;
    if (status) requests.delete(id);
    if (!outlived?.length || status !== "fulfilled" || read(action, "payload") === undefined)
      return next(action);

    const before = store.peek();
    const result = next(action);
    if (outlived.some(({ path }) => readPath(before, path) !== readPath(store.peek(), path))) {
      warnOnce(`"${action.type}" has put the result of a request from before a reset into the new state.`, {
        fix: "Call abort() on the thunk's promise before the reset, or make the thunk an effect, which a reset ends.",
      });
    }
    return result;
  };
  return store.use(watch, true);
}

/** Warns of a redux-persist reducer that a reset has robbed of its mark, so that it never writes again. */
export function checkPersistMarks(before: object, state: unknown): void {
  for (const [key, value] of Object.entries(before) as [string, unknown][]) {
    const now = read(state, key);
    if (!read(value, "_persist") || now === undefined || read(now, "_persist")) continue;
    warnOnce(
      `The reset has cut reducer.${key} off from redux-persist, and what it had stored is still there.`,
      {
        fix: `Move it to \`modules\` as fromReducer("${key}", reducer), which follows a reset.`,
      },
    );
  }
}

/** Warns of a kind that cleans up after resets, but arrives only after one. */
export function watchLateKinds(store: ModularStore, { parts }: Kinds): Undo {
  let atReset: Set<string> | undefined;
  const watch: Middleware = () => (next) => (action) => {
    const type = read(action, "type");
    if (type === RESET) atReset ??= new Set(parts.keys());
    if (!atReset || type !== `${OWN_ACTION}load`) return next(action);
    for (const [name, part] of parts) {
      if (!part.afterReset || atReset.has(name)) continue;
      // A kind may keep a part of itself under a dotted name.
      const [feature] = name.split(".");
      warnOnce("The kind has arrived after a reset, which so did not reach what the kind keeps.", {
        feature,
        fix: `List it from the start: createApp({ features: [${feature}] }).`,
      });
    }
    return next(action);
  };
  return store.use(watch, true);
}
