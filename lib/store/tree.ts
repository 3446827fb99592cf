import { isPlainObject, type UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { fail, ModulistError, type FaultSource } from "../common/errors.js";
import { hasOwn, read, readPath, write, type Path, type Tree } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import { PROBE } from "../module/state.js";
import type { RoutedReducer } from "../types/index.js";
import { applyEdits, copy, type Edit } from "./edits.js";

/** The prefix of the library's own actions. Their `payload.edits` are applied before any reducer runs. */
export const OWN_ACTION = "@modulist/";

export const RESET = `${OWN_ACTION}reset`;

/** Marks an action from work that began before a restart. It is a symbol, so it survives a copy and is never logged. */
export const OUTDATED_FOR = /* @__PURE__ */ Symbol();

/** Whether that restart has cleared the state of this name, in the store with this id. */
export type Marked = { [OUTDATED_FOR]?: (name: string, storeId: object) => boolean };

/** The edits that an action carries, if it is one of the library's own. */
export function editsIn(action: UnknownAction): Edit[] | undefined {
  return action.type.startsWith(OWN_ACTION)
    ? (read(action.payload, "edits") as Edit[] | undefined)
    : undefined;
}

/** Who handles which action type. Under `undefined` are those that hear every action. */
interface Routes<T> {
  add: (type: string | undefined, item: T) => void;
  remove: (type: string | undefined, item: T) => void;
  get: (type: string | undefined) => T | Set<T> | undefined;
}

/** Most types have one handler, so a set is made only for the second. */
function createRoutes<T extends object>(): Routes<T> {
  const table = new Map<string | undefined, T | Set<T>>();
  return {
    add(type, item) {
      const known = table.get(type);
      if (known instanceof Set) known.add(item);
      else table.set(type, known ? new Set([known, item]) : item);
    },
    remove(type, item) {
      const known = table.get(type);
      if (known instanceof Set ? known.delete(item) && !known.size : known === item) table.delete(type);
    },
    get: (type) => table.get(type),
  };
}

/** A reducer and its place in the state. */
export interface Mount {
  /** Its name in errors. */
  owner: string;
  /** Its name in the lists of a reset, if that is not `owner`. */
  name?: string;
  path: readonly string[];
  reduce(state: unknown, action: UnknownAction): unknown;
  /** Without this it hears every action. */
  handles?: readonly string[] | undefined;
  mergeSnapshot?: RoutedReducer["mergeSnapshot"];
  /** The module that it belongs to. */
  instance?: { readonly isEjected: boolean };
}

export interface Mounted {
  unmount(): void;
  /** The edit that takes back all that this reducer did. State that came from outside it stays. */
  rollback(): Edit;
}

interface Branch {
  key: string;
  parent: Branch | undefined;
  children?: Map<string, Branch>;
  leaf?: Leaf;
  /** This branch's newest copy, its keys, and the action for which it was made. */
  copy?: Tree;
  keys: string[];
  epoch: number;
}

interface Leaf {
  mount: Mount;
  branch: Branch;
  epoch: number;
  /** What its reducer last gave, and the last state that it did not give. */
  produced: unknown;
  baseline: unknown;
}

type Occupant = "reducer" | "group";

const placeOf = ({ leaf }: Branch): Occupant => (leaf ? "reducer" : "group");

export interface StateTree {
  reducer: (state: Tree | undefined, action: UnknownAction) => Tree;
  mount: (mount: Mount) => Mounted;
  /** What is mounted at a path: a reducer, a group with reducers further down, or nothing. */
  placeAt: (path: readonly string[]) => Occupant | undefined;
  /** What was mounted at the dotted paths that have been given up. */
  left: ReadonlyMap<string, Occupant>;
  /** The reducers that list an action type. */
  handlersOf: Routes<{ mount: Mount }>["get"];
  /** A snapshot's edits, with each value merged into `state` by the reducer that is mounted there, if that can merge. */
  merged: (edits: readonly Edit[], state: unknown) => Edit[];
  /** If the last action led from `before` to `after`: the paths of the reducers that changed their state. */
  changedPaths: (before: unknown, after: unknown) => Mount["path"][] | false;
}

export interface TreeOptions {
  id: object;
  current: () => unknown;
  /** Hears of a reducer that has thrown on a reset. It is called within the root reducer. */
  onResetFault: (error: unknown, source: FaultSource) => void;
  /** Says whether a reducer's throw is its module's concern alone. The action then goes on without that reducer. */
  contain: (instance: object, error: unknown, source: FaultSource) => boolean;
}

/** A root reducer that runs only the reducers concerned, and copies only the paths that change. */
export function createStateTree({ id, current, onResetFault, contain }: TreeOptions): StateTree {
  const root: Branch = { key: "", parent: undefined, keys: [], epoch: 0 };
  const routes = createRoutes<Leaf>();
  /** Reducers that have no state yet, and so must run whatever the action is. */
  const unfilled = new Set<Leaf>();
  /** Reducers that a reset has left with no state, because they cannot give an initial one. Each action tries again. */
  const broken = new Set<Leaf>();
  let outdatedFor: Marked[typeof OUTDATED_FOR];
  /** The last result. Every reducer outside `unfilled` has its state in it. */
  let complete: unknown;
  /** The state that the last action's reducers began with, and where they changed it. */
  let first: unknown;
  let changed: Mount["path"][];
  let epoch = 0;
  const left = new Map<string, Occupant>();

  /** Time travel, rehydration and resets bring a state that we did not make. Only what differs is visited. */
  function findGaps(branch: Branch, state: unknown, known: unknown): void {
    if (state === known) return;
    if (branch.leaf && state === undefined) unfilled.add(branch.leaf);
    branch.children?.forEach((child, key) => findGaps(child, read(state, key), read(known, key)));
  }

  function valueAt({ parent, key }: Branch, state: unknown): unknown {
    return parent ? read(valueAt(parent, state), key) : state;
  }

  /** Sets a branch's value, copying each level above it once an action. */
  function put({ parent, key }: Branch, value: unknown, state: Tree): void {
    if (!parent) return;
    if (parent.epoch !== epoch) {
      const source = (valueAt(parent, state) ?? {}) as Tree;
      // Listing a wide object's keys costs as much as copying it, so the list is kept.
      if (source !== parent.copy) parent.keys = Object.keys(source);
      parent.copy = copy(source, parent.keys);
      parent.epoch = epoch;
      put(parent, parent.copy, state);
    }
    const tree = parent.copy as Tree;
    if (!hasOwn(tree, key)) parent.keys.push(key);
    write(tree, key, value);
  }

  /** A reset clears the others whatever one reducer does. That one keeps its state only if the reset has spared it. */
  function reduce(leaf: Leaf, before: unknown, action: UnknownAction): unknown {
    const { mount } = leaf;
    if (mount.instance?.isEjected || outdatedFor?.(mount.name ?? mount.owner, id))
      return before === undefined ? mend(leaf) : before;
    try {
      return mount.reduce(before, action);
    } catch (error) {
      const source = { module: mount.owner, feature: "reducers" };
      if (mount.instance && contain(mount.instance, error, source))
        return before === undefined ? mend(leaf) : before;
      if (action.type === RESET) onResetFault(error, source);
      else if (before !== undefined || !broken.has(leaf)) {
        if (DEV && !(error instanceof ModulistError)) warnOfThrow(mount, action);
        throw error;
      }
      return before === undefined ? mend(leaf) : before;
    }
  }

  function mend(leaf: Leaf): unknown {
    try {
      return leaf.mount.reduce(undefined, PROBE);
    } catch {
      return void broken.add(leaf);
    }
  }

  const branchAt = (path: Path): Branch | undefined =>
    path.reduce<Branch | undefined>((at, key) => at?.children?.get(key), root);

  const merged: StateTree["merged"] = (edits, state) =>
    edits.map((edit) => {
      const { path, value, isExact } = edit;
      const merge = !isExact && branchAt(path)?.leaf?.mount.mergeSnapshot;
      return merge ? { path, value: merge(readPath(state, path), value) } : edit;
    });

  function run(leaf: Leaf | Set<Leaf> | undefined, state: Tree, action: UnknownAction): void {
    if (leaf instanceof Set) for (const each of leaf) run(each, state, action);
    else if (leaf && leaf.epoch !== epoch) {
      leaf.epoch = epoch;
      const before = valueAt(leaf.branch, state);
      if (before !== leaf.produced) leaf.baseline = before;
      leaf.produced = reduce(leaf, before, action);
      if (leaf.produced !== before) {
        put(leaf.branch, leaf.produced, state);
        changed.push(leaf.mount.path);
      }
    }
  }

  /** Redux Toolkit's development checks skip what is frozen. A group of frozen states hides nothing from them. */
  function freezeGroups({ children, copy: group, epoch: copiedAt, parent }: Branch): void {
    if (copiedAt !== epoch) return;
    children?.forEach(freezeGroups);
    if (parent && Object.values(group as Tree).every(Object.isFrozen)) Object.freeze(group);
  }

  function reducer(given: Tree | undefined, action: UnknownAction): Tree {
    let edits = editsIn(action);
    if (edits && action.type === `${OWN_ACTION}hydrate`) edits = merged(edits, given);
    outdatedFor = (action as Marked)[OUTDATED_FOR];
    const state = ((edits ? applyEdits(given, edits) : given) ?? {}) as Tree;
    findGaps(root, state, complete);
    first = state;
    changed = [];
    epoch++;
    run(unfilled, state, action);
    run(routes.get(action.type), state, action);
    run(routes.get(undefined), state, action);
    if (unfilled.size) unfilled.clear();
    if (broken.size)
      for (const leaf of broken) {
        if (leaf.produced === undefined) unfilled.add(leaf);
        else broken.delete(leaf);
      }
    if (DEV) freezeGroups(root);
    const next = root.epoch === epoch ? (root.copy as Tree) : state;
    complete = next;
    return next;
  }

  function checkPlace({ owner, path }: Mount): void {
    const clash = (other: string | false, fix?: string | false): never =>
      fail("STATE_CLASH", DEV && `Its state at "${path.join(".")}" overlaps ${other}.`, {
        module: owner,
        fix,
      });
    let state = current();
    let at: Branch | undefined = root;
    for (const key of path) {
      if (at?.leaf) break;
      if (state !== undefined && !isPlainObject(state)) {
        clash(
          DEV && "stored state that is not an object",
          DEV && "Migrate that state, or rename the module.",
        );
      }
      state = read(state, key);
      at = at?.children?.get(key);
    }
    while (at && !at.leaf) at = at.children?.values().next().value;
    const other = at?.leaf?.mount;
    if (other)
      clash(
        DEV && `that of "${other.owner}"`,
        DEV && other.path.length === path.length && "Remove it from `reducer`, or rename one.",
      );
  }

  function mount(mount: Mount): Mounted {
    checkPlace(mount);
    let branch = root;
    for (const key of mount.path) {
      const children = (branch.children ??= new Map<string, Branch>());
      branch = children.get(key) ?? { key, parent: branch, keys: [], epoch: 0 };
      children.set(key, branch);
    }
    const leaf: Leaf = { mount, branch, epoch: 0, produced: undefined, baseline: undefined };
    const types = mount.handles ?? [undefined];
    branch.leaf = leaf;
    unfilled.add(leaf);
    for (const type of types) routes.add(type, leaf);
    return {
      unmount() {
        unfilled.delete(leaf);
        broken.delete(leaf);
        for (const type of types) routes.remove(type, leaf);
        const path = [...mount.path];
        for (let at = branch; at.parent && !at.children?.size; at = at.parent, path.pop()) {
          at.parent.children?.delete(at.key);
          // Keys come from users' data, and are not remembered.
          if (!at.leaf || !mount.owner.includes("#")) left.set(path.join("."), placeOf(at));
        }
      },
      rollback() {
        const now = valueAt(branch, current());
        return { path: mount.path, value: now === leaf.produced ? leaf.baseline : now };
      },
    };
  }

  return {
    reducer,
    mount,
    placeAt(path) {
      const branch = branchAt(path);
      return branch && placeOf(branch);
    },
    left,
    merged,
    handlersOf: routes.get,
    changedPaths: (before, after) => before === first && after === complete && changed,
  };
}

/** The error itself goes to the caller unchanged, and seldom says whose reducer threw it. */
function warnOfThrow({ owner, name }: Mount, { type }: UnknownAction): void {
  // A plain reducer throws as it did in configureStore, and a fault on one of the library's actions is reported.
  if (name !== undefined || type.startsWith(OWN_ACTION)) return;
  warnOnce(`Its reducer threw on "${type.replace(/#[^/]*/, "#key")}", so no module has taken that action.`, {
    module: owner,
    feature: "reducers",
    fix: "Mend the reducer. If the module is a plug-in, load it as isolated(ref).",
  });
}
