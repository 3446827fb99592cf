import { membersOf, type Callable } from "../../app/bindToStore.js";
import { DEV } from "../../common/development.js";
import { describe, fail, unknownKey } from "../../common/errors.js";
import { asInstanceName } from "../../common/names.js";
import { hasOwn } from "../../common/objects.js";
import { warnOnce } from "../../common/warn.js";
import { infoOf } from "../../module/info.js";
import { stateOf } from "../../module/state.js";
import type { BoundModule } from "../../types/index.js";

/** Paths as a list, as `{ prop: path }`, or as a list of both. */
export type Paths = readonly (string | Readonly<Record<string, string>>)[] | Readonly<Record<string, string>>;

/** A path, and its prop if it is renamed. */
export type WantedPath = readonly [path: string, prop?: string];

export type Wanted = Record<"selectors" | "actions", WantedPath[]>;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && !!value;

function parsePaths(paths: unknown, option: string): WantedPath[] {
  const refuse = (value: unknown): never =>
    fail(
      "BAD_ARGUMENT",
      DEV && `connectModules: "${option}" takes paths such as "user.name", got ${describe(value)}.`,
    );
  if (!isObject(paths)) refuse(paths);
  return [paths].flat().flatMap((item): WantedPath[] => {
    if (typeof item === "string") return [[item]];
    return Object.entries(isObject(item) ? item : refuse(item)).map(([prop, path]) => {
      if (typeof path !== "string") return refuse(path);
      if (path.endsWith(".*")) {
        fail("BAD_ARGUMENT", DEV && `connectModules: "${path}" cannot be one prop, "${prop}".`);
      }
      return [path, prop];
    });
  });
}

export function parseOptions(options: unknown): Wanted {
  if (!isObject(options)) {
    fail(
      "BAD_ARGUMENT",
      DEV &&
        `connectModules takes { props, actions } or a function that gives that, got ${describe(options)}.`,
    );
  }
  const { props = [], actions = [], ...rest } = options;
  for (const key in rest) fail("BAD_ARGUMENT", `connectModules: ${unknownKey(key, ["props", "actions"])}`);
  return { selectors: parsePaths(props, "props"), actions: parsePaths(actions, "actions") };
}

/** The modules that paths can name. */
export interface LoadedModules {
  find: (instance: string) => BoundModule | undefined;
  names: () => string[];
}

/** A selector or creator, under its whole path. */
export interface Target {
  path: string;
  call: Callable;
  takesArguments?: boolean;
}

/** A module, and a path that starts with its `instance`. In that path the module's key is escaped, and keys of the state are not. */
interface PathStart {
  module: BoundModule;
  path: string;
}

function startUpTo(end: number, written: string, loaded: LoadedModules): PathStart | undefined {
  const module = loaded.find(asInstanceName(written.slice(0, end)));
  return module && { module, path: module.instance + written.slice(end) };
}

/** Names contain dots, so the longest start of the path that is a loaded instance is the module. */
function ownerOf(written: string, loaded: LoadedModules): PathStart | undefined {
  for (let dot = written.lastIndexOf("."); dot > 0; dot = written.lastIndexOf(".", dot - 1)) {
    const start = startUpTo(dot, written, loaded);
    if (start) return start;
  }
  return undefined;
}

/** With `towards`, only the groups on the way to that path are opened: dependency entries may reach much of the graph. */
const targetsIn = (group: object, prefix: string, towards?: string): Target[] =>
  membersOf(group).flatMap((member) => {
    const path = `${prefix}.${member.key}`;
    if (!member.group) return { ...member, path };
    return !towards || towards.startsWith(`${path}.`) ? targetsIn(member.group, path, towards) : [];
  });

function matching(module: BoundModule, feature: keyof Wanted, path: string): Target[] {
  const all = targetsIn(module[feature], module.instance, path);
  if (!path.endsWith(".*")) return all.filter((each) => each.path === path);
  const group = path.slice(0, -1);
  return all
    .filter((each) => each.path.startsWith(group) && !each.path.includes(".", group.length))
    .filter((each) => feature === "actions" || !each.takesArguments);
}

/** Whether at most one letter is added, dropped or changed, or two neighbours are swapped. */
function isSlip(word: string, meant: string): boolean {
  let at = 0;
  while (at < word.length && word[at] === meant[at]) at++;
  const [a, b] = [word.slice(at), meant.slice(at)];
  const swapped = a.charAt(1) + a.charAt(0) + a.slice(2);
  return a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || swapped === b;
}

/** A key may be added to the state later, so a missing key is refused only if it looks like a misspelt selector. */
function mayBeInState(module: BoundModule, key: string, root: unknown): boolean {
  const states = [infoOf(module, "connectModules").initialState, stateOf(module, root)];
  if (states.some((state) => state && hasOwn(state, key))) return true;
  if (membersOf(module.selectors).some((member) => isSlip(key, member.key))) return false;
  const [initial] = states;
  if (DEV && !Array.isArray(initial) && Object.keys(initial ?? {}).length) {
    warnOnce(`connectModules reads "${key}", which is neither a selector nor a key of the state.`, {
      module: module.instance,
      fix: "Correct the path. If the key is added later, put it in the initial state.",
    });
  }
  return true;
}

function stateTarget(module: BoundModule, path: string, root: unknown): Target | undefined {
  const keys = path.slice(module.instance.length).split(".").slice(1);
  if (!infoOf(module, "connectModules").reducer || keys.includes("*")) return undefined;
  if (keys[0] !== undefined && !mayBeInState(module, keys[0], root)) return undefined;
  const step = (value: unknown, key: string): unknown =>
    (value as Record<string, unknown> | undefined)?.[key];
  return { path, call: (state) => keys.reduce(step, stateOf(module, state)) };
}

/** The module that a path starts in, and what the path gives: one member, the members that a wildcard matches, or else a part of the state. */
export function resolvePath(
  written: string,
  feature: keyof Wanted,
  loaded: LoadedModules,
  root: unknown,
): [BoundModule, Target[]] {
  const owner = ownerOf(written, loaded);
  const members = owner ? matching(owner.module, feature, owner.path) : [];
  if (owner && members.length) return [owner.module, members];

  const { module, path } =
    startUpTo(written.length, written, loaded) ??
    owner ??
    fail(
      "NOT_LOADED",
      `connectModules: "${written}" is in no loaded module. Loaded: ${loaded.names().join(", ")}.`,
      {
        fix: DEV && 'Write "<instance>.<member>", and load the module before this component renders.',
      },
    );
  // A wildcard may match nothing, so that one list serves both `props` and `actions`.
  // It is refused for a module that has state and no selectors, which is an oversight.
  const hasNothing = feature === "actions" || !infoOf(module, "connectModules").reducer;
  if (path === `${module.instance}.*` && hasNothing) return [module, []];

  const fromState = feature === "selectors" && stateTarget(module, path, root);
  if (fromState) return [module, [fromState]];
  const known = targetsIn(module[feature], module.instance).map((each) => each.path);
  return fail("BAD_ARGUMENT", `connectModules: ${unknownKey(path, known)}`, {
    module: module.instance,
    feature,
  });
}
