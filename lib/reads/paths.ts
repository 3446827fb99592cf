import { DEV } from "../development.js";
import { describe, fail, unknownKey } from "../errors.js";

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
