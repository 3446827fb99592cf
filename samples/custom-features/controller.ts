// A feature kind written from outside the library. A class's fields are the state, its methods
// become actions and its getters become selectors.
import { createAction, createNextState, type PayloadAction } from "@reduxjs/toolkit";
import { defineFeature, stateOf, type BoundModule, type KindTypes, type Selector } from "redux-modulist";

type Controller = new () => object;
type Method = (...args: never) => unknown;

type ActionsOf<Instance> = {
  [Key in keyof Instance as Instance[Key] extends Method ? Key : never]: Instance[Key] extends (
    ...args: infer Args
  ) => unknown
    ? ((...args: Args) => PayloadAction<Args>) & { type: string }
    : never;
};

type SelectorsOf<Instance> = {
  [Key in keyof Instance as Instance[Key] extends Method ? never : Key]: Selector<Instance[Key]>;
};

type Added<Class> = Class extends new () => infer Instance
  ? { actions: ActionsOf<Instance>; selectors: SelectorsOf<Instance> }
  : unknown;

interface ControllerTypes extends KindTypes {
  declaration: Controller;
  adds: Added<this["declared"]>;
}

/** The names of a class's methods and getters, inherited ones included. */
function membersOf(Class: Controller): { methods: string[]; getters: string[] } {
  const members = new Map<string, PropertyDescriptor>();
  for (
    let at = Class.prototype as object;
    at !== Object.prototype;
    at = Object.getPrototypeOf(at) as object
  ) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(at))) {
      if (name !== "constructor" && !members.has(name)) members.set(name, member);
    }
  }
  const having = (part: "value" | "get"): string[] =>
    [...members].flatMap(([name, member]) => (typeof member[part] === "function" ? name : []));
  return { methods: having("value"), getters: having("get") };
}

/** The store holds plain data. This gives it the class's members for the length of one call. */
const revive = (Class: Controller, state: unknown): Record<string, unknown> =>
  Object.assign(Object.create(Class.prototype as object), state) as Record<string, unknown>;

const typeOf = (module: BoundModule, method: string): string => `${module.instance}/${method}`;

export const controller = defineFeature<"controller", Controller, unknown, ControllerTypes>({
  feature: "controller",
  // By default a function would be called with the module.
  wrapper: (declaration) => () => declaration as Controller,
  validate: (Class) => !(typeof Class === "function" && Class.prototype) && "Expected a class.",

  reducer(Class, module) {
    const methods = new Map(membersOf(Class).methods.map((name) => [typeOf(module, name), name]));
    const initial = { ...new Class() };
    return {
      handles: [...methods.keys()],
      reduce(state = initial, action) {
        const name = methods.get(action.type);
        if (name === undefined) return state;
        return createNextState(state as object, (draft) => {
          const self = revive(Class, draft);
          (self[name] as Method)(...(action.payload as never));
          Object.assign(draft, self);
        });
      },
    };
  },

  binder(wrapped, module) {
    const Class = wrapped(module);
    const { methods, getters } = membersOf(Class);
    const creator = (name: string) =>
      createAction(typeOf(module, name), (...payload: unknown[]) => ({ payload }));
    const selector = (name: string) => (root: unknown) => revive(Class, stateOf(module, root))[name];
    const values = [...Object.keys(new Class()), ...getters];
    return {
      actions: Object.fromEntries(methods.map((name) => [name, creator(name)])),
      selectors: Object.fromEntries(values.map((name) => [name, selector(name)])),
    };
  },

  combiner: ({ actions, selectors }, _entries, module) => ({
    actions: { ...module.actions, ...(actions as object) },
    selectors: { ...module.selectors, ...(selectors as object) },
  }),
});
