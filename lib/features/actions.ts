import type { BoundModule, Kind } from "../types/index.js";
import { checkFunctions, declares, joinMembers, refuse, type Branded } from "./declaration.js";

type Types = Record<string, string>;

interface Declaration extends Branded<"actions"> {
  names: readonly string[];
  create: (types: Types) => unknown;
}

const USAGE = 'Write Modulist.actions(["ADD"], (types) => ({ add: createAction(types.ADD) })).';

export const declareActions = (names: Declaration["names"], create: Declaration["create"]): Declaration => ({
  $declares: "actions",
  names,
  create,
});

export const actions: Kind<"actions", { types: Types; creators: unknown }> = {
  feature: "actions",
  isDeclaration: (value) => declares(value, "actions"),
  wrapper(declaration) {
    if (!declares(declaration, "actions")) refuse("It does not come from Modulist.actions.", USAGE);
    const { names, create } = declaration as Declaration;
    const list: unknown = names;
    if (
      !Array.isArray(list) ||
      list.some((name) => typeof name !== "string") ||
      typeof create !== "function"
    ) {
      refuse("Modulist.actions takes an array of names and a function.", USAGE);
    }
    return ({ instance }) => {
      const types = Object.fromEntries(names.map((name) => [name, `${instance}/${name}`]));
      return { types, creators: create(types) };
    };
  },
  validate: ({ creators }) =>
    checkFunctions(creators, "action creators") ??
    (Object.hasOwn(creators as object, "types") && 'A creator cannot be called "types".'),
  binder(wrapped, module) {
    const { types, creators } = wrapped(module);
    return {
      ...(creators as object),
      types: { ...(module as Partial<BoundModule>).actions?.types, ...types },
    };
  },
  combiner: (bound, entries, module) => ({
    actions: joinMembers(module, "actions", "actions" in module ? bound : { types: {}, ...bound }, entries),
  }),
};
