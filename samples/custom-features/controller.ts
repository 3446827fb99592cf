// A feature kind written from outside the library. A class's fields are the state, its methods
// become actions and its getters become selectors. An async method becomes a thunk.
import {
  createAction,
  createNextState,
  isPlainObject,
  type Dispatch,
  type PayloadAction,
} from "@reduxjs/toolkit";
import { defineFeature, stateOf, type BoundModule, type KindTypes, type Selector } from "redux-modulist";

type Controller = new () => object;
type Method = (...args: never) => unknown;

type ActionsOf<Instance> = {
  [Key in keyof Instance as Instance[Key] extends Method ? Key : never]: Instance[Key] extends (
    ...args: infer Args
  ) => infer Result
    ? Result extends Promise<unknown>
      ? (...args: Args) => (dispatch: Dispatch, getState: () => unknown) => Result
      : ((...args: Args) => PayloadAction<Args>) & { type: string }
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

/** The name under which an async method's changes reach the reducer. */
const CHANGE = "#change";

const isAsync = (method: unknown): boolean =>
  Object.prototype.toString.call(method) === "[object AsyncFunction]";

/** A reducer cannot wait. So in an async method, `this` reads the store and dispatches each field that is set. */
function thunkOf(Class: Controller, module: BoundModule, method: Method) {
  return (...args: never) =>
    async (dispatch: Dispatch, getState: () => unknown) => {
      const change = (payload: object) => dispatch({ type: typeOf(module, CHANGE), payload });
      const actions: Record<string, unknown> = module.actions;
      const self = new Proxy(
        {},
        {
          get(_, name: string) {
            const value = revive(Class, stateOf(module, getState()))[name];
            if (typeof value !== "function") return value;
            return (...given: unknown[]) =>
              dispatch((actions[name] as (...args: unknown[]) => PayloadAction)(...given));
          },
          set: (_, name, value: unknown) => !!change({ [name]: value }),
        },
      );
      const result: unknown = await Reflect.apply(method, self, args);
      if (isPlainObject(result)) change(result);
      return result;
    };
}

export const controller = defineFeature<"controller", Controller, unknown, ControllerTypes>({
  feature: "controller",
  // By default a function would be called with the module.
  wrapper: (declaration) => () => declaration as Controller,
  validate: (Class) => !(typeof Class === "function" && Class.prototype) && "Expected a class.",

  reducer(Class, module) {
    const methods = new Map(membersOf(Class).methods.map((name) => [typeOf(module, name), name]));
    const initial = { ...new Class() };
    return {
      handles: [...methods.keys(), typeOf(module, CHANGE)],
      reduce(state = initial, action) {
        if (action.type === typeOf(module, CHANGE))
          return { ...(state as object), ...(action.payload as object) };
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
    function creator(name: string): unknown {
      const method = revive(Class, {})[name] as Method;
      if (isAsync(method)) return thunkOf(Class, module, method);
      return createAction(typeOf(module, name), (...payload: unknown[]) => ({ payload }));
    }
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
