import { createAction } from "@reduxjs/toolkit";
import { DEV } from "../common/development.js";
import { hasOwn } from "../common/objects.js";
import type { BoundModule, Kind } from "../types/index.js";
import { checkFunctions, declares, joinMembers, refuse, type Branded } from "./declaration.js";

type Types = Record<string, string>;

interface Declaration extends Branded<"actions"> {
  names: readonly string[];
  create: (types: Types) => object;
}

const USAGE =
  'Write Modulist.actions(["ADD"]), or Modulist.actions(["ADD"], (types) => ({ add: createAction(types.ADD) })).';

/** "ADD_ITEM" and "addItem" both give "addItem". */
const creatorName = (name: string): string =>
  (name === name.toUpperCase() ? name.toLowerCase() : name).replace(/_+(.?)/g, (_, first: string) =>
    first.toUpperCase(),
  );

function createEach(types: Types): object {
  const creators: Record<string, unknown> = {};
  for (const [name, type] of Object.entries(types)) {
    const key = creatorName(name);
    if (DEV && hasOwn(creators, key)) refuse(`Two names give the creator "${key}".`, "Rename one.");
    creators[key] = createAction(type);
  }
  return creators;
}

export const declareActions = (
  names: Declaration["names"],
  create: Declaration["create"] = createEach,
): Declaration => ({
  $declares: "actions",
  names,
  create,
});

function checkDeclaration(declaration: unknown): void {
  if (!declares(declaration, "actions")) refuse("It does not come from Modulist.actions.", USAGE);
  const { names, create } = declaration as { names?: unknown; create?: unknown };
  if (
    !Array.isArray(names) ||
    names.some((name) => typeof name !== "string") ||
    typeof create !== "function"
  ) {
    refuse("Modulist.actions takes an array of names and, optionally, a function.", USAGE);
  }
}

function checkCreators(creators: unknown): void {
  checkFunctions(creators, "action creators", USAGE, true);
  if (hasOwn(creators, "types")) refuse('A creator cannot be called "types".', "Rename it.");
}

export const actions: Kind<"actions", { types: Types; creators: object }> = {
  feature: "actions",
  isDeclaration: (value) => declares(value, "actions"),
  wrapper(declaration) {
    if (DEV) checkDeclaration(declaration);
    const { names, create } = declaration as Declaration;
    return ({ instance }) => {
      const types = Object.fromEntries(names.map((name) => [name, `${instance}/${name}`]));
      const creators = create(types);
      if (DEV) checkCreators(creators);
      return { types, creators };
    };
  },
  binder(wrapped, module) {
    const { types, creators } = wrapped(module);
    return { ...creators, types: { ...(module as Partial<BoundModule>).actions?.types, ...types } };
  },
  combiner: (bound, entries, module) => ({
    actions: joinMembers(module, "actions", "actions" in module ? bound : { types: {}, ...bound }, entries),
  }),
};
