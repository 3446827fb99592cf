import { bindSelectors } from "../app/bindToStore.js";
import { describe, fail, unknownKey } from "../errors.js";
import type { BoundModule } from "../types/index.js";

/** Paths as a list, as `{ prop: path }`, or as a list of both. */
export type Paths = readonly (string | Readonly<Record<string, string>>)[] | Readonly<Record<string, string>>;

export type Member = (...args: unknown[]) => unknown;

/** A path, and its prop if it is renamed. */
export type Wanted = readonly [path: string, prop?: string];

/** What the paths of one `connectModules` call stand for in one app. */
export interface Wiring {
  modules: BoundModule[];
  selectors: [prop: string, Member][];
  actions: [prop: string, Member][];
}

type Feature = "selectors" | "actions";

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && !!value;

export function parsePaths(paths: unknown, option: string): Wanted[] {
  const refuse = (value: unknown): never =>
    fail(
      "BAD_ARGUMENT",
      `connectModules: "${option}" takes paths such as "user.name", got ${describe(value)}.`,
    );
  if (!isObject(paths)) refuse(paths);
  return [paths].flat().flatMap((item): Wanted[] => {
    if (typeof item === "string") return [[item]];
    return Object.entries(isObject(item) ? item : refuse(item)).map(([prop, path]) => {
      if (typeof path !== "string") return refuse(path);
      if (path.endsWith(".*"))
        fail("BAD_ARGUMENT", `connectModules: "${path}" cannot be one prop, "${prop}".`);
      return [path, prop];
    });
  });
}

/** A module's members by path, dependency entries included. A selector that needs arguments is no prop. */
function membersOf(members: object, feature: Feature, prefix = ""): [string, Member][] {
  return Object.entries(members).flatMap(([key, member]: [string, unknown]): [string, Member][] => {
    if (isObject(member)) return membersOf(member, feature, `${prefix}${key}.`);
    if (typeof member !== "function") return [];
    const isValue = (): boolean =>
      !!Object.getOwnPropertyDescriptor(
        bindSelectors({ member }, () => undefined),
        "member",
      )?.get;
    return feature === "actions" || isValue() ? [[prefix + key, member as Member]] : [];
  });
}

/** Names contain dots, so the longest start of the path that is a loaded instance is the module. */
function moduleAt(path: string, loaded: ReadonlyMap<string, BoundModule>): BoundModule {
  for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
    const module = loaded.get(path.slice(0, dot));
    if (module) return module;
  }
  return fail(
    "NOT_LOADED",
    `connectModules: "${path}" is in no loaded module. Loaded: ${[...loaded.keys()].join(", ")}.`,
    {
      fix: 'Write "<instance>.<member>", and load the module before this component renders.',
    },
  );
}

export function wire(wanted: Record<Feature, Wanted[]>, loaded: ReadonlyMap<string, BoundModule>): Wiring {
  const modules = new Set<BoundModule>();
  const sources = new Map<string, string>();

  const resolve = (feature: Feature): [string, Member][] =>
    wanted[feature].flatMap(([path, renamed]) => {
      const module = moduleAt(path, loaded);
      const { instance } = module;
      const members = membersOf(module[feature], feature, `${instance}.`);
      const group = path.slice(0, path.lastIndexOf(".") + 1);
      const found = members.filter(([each]) =>
        path === `${group}*` ? each.startsWith(group) && !each.includes(".", group.length) : each === path,
      );
      if (!found.length) {
        const known = members.map(([each]) => each);
        fail("BAD_ARGUMENT", `connectModules: ${unknownKey(path, known)}`, { module: instance, feature });
      }
      modules.add(module);
      return found.map(([each, member]): [string, Member] => {
        const prop = renamed ?? each.slice(group.length);
        const source = `"${each}" in ${feature}`;
        if ((sources.get(prop) ?? source) !== source) {
          fail(
            "BAD_ARGUMENT",
            `connectModules: both ${sources.get(prop)} and ${source} give the prop "${prop}".`,
            {
              fix: "Rename one, as { other: path }, and list paths in place of a wildcard that covers it.",
            },
          );
        }
        sources.set(prop, source);
        return [prop, member];
      });
    });

  return { selectors: resolve("selectors"), actions: resolve("actions"), modules: [...modules] };
}
