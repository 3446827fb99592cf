import { expectTypeOf } from "expect-type";
import { Component, memo, type ReactNode } from "react";
import { put, select } from "redux-saga/effects";
import {
  defineFeature,
  Modulist,
  type AnyModule,
  type App,
  type KindTypes,
  type Selector,
} from "redux-modulist";
import { assets, middleware, providers, sagas, watchers } from "./shipped-kinds.js";

declare const app: App;
const model = Modulist.model({ initialState: { count: 0 } });

// One line is a whole kind.
const one = Modulist(
  {
    name: "app",
    config: { module: (m) => `token_${m.instance}` },
    views: ({ Module }) => {
      expectTypeOf(Module.config.app).toEqualTypeOf<string>();
      return null;
    },
  },
  [{ feature: "config" }],
);
expectTypeOf(one.config).toEqualTypeOf<{ app: string }>();

// A plain object is spread, and dependency entries are added.
const two = Modulist(
  {
    name: "two",
    model,
    config: { module: (m) => ({ prefix: m.actions.types.setCount }), one: one.config },
    theme: { dark: true },
    views: ({ Module }) => {
      expectTypeOf(Module.config.prefix).toEqualTypeOf<string>();
      expectTypeOf(Module.theme.dark).toExtend<boolean>();
      return null;
    },
  },
  [{ feature: "config" }, { feature: "theme" }],
);
expectTypeOf(two.config.prefix).toEqualTypeOf<string>();
expectTypeOf(two.config.one.app).toEqualTypeOf<string>();
expectTypeOf(two.theme.dark).toExtend<boolean>();

// @ts-expect-error The kind is not listed.
Modulist({ name: "a", config: () => 1 });
// @ts-expect-error The key is misspelt.
Modulist({ name: "a", confg: () => 1 }, [{ feature: "config" }]);

// By default, `Content` types the declaration. `api` is inferred.
interface Route {
  path: string;
  method: "GET" | "POST";
}
const routes = defineFeature({
  feature: "routes",
  validate: (content: Route[]) => content.length === 0 && "Declare a route.",
  assemble: () => ({
    add(content) {
      expectTypeOf(content).toEqualTypeOf<Route[]>();
    },
    api: { all: (): Route[] => [] },
  }),
});
expectTypeOf(app.feature(routes).all()).toEqualTypeOf<Route[]>();
expectTypeOf(app.feature(assets).get("nav.*")).toEqualTypeOf<unknown[]>();
const shop = Modulist({ name: "shop", routes: (m) => [{ path: m.name, method: "GET" }] }, [routes]);
expectTypeOf(shop.routes.shop).toExtend<Route[]>();
Modulist({ name: "shop", routes: () => [{ path: "/", method: "GET" }] }, [routes]);
Modulist({ name: "shop", routes: [{ path: "/", method: "GET" }] }, [routes]);
// @ts-expect-error There is no such method.
Modulist({ name: "shop", routes: () => [{ path: "/", method: "GOT" }] }, [routes]);

// Kinds with `KindTypes` see the module, inline selectors included, and here add nothing.
export const busy = Modulist(
  {
    name: "busy",
    model,
    selectors: (moduleState) => ({ even: (root) => moduleState(root).count % 2 === 0 }),
    *sagas(Module) {
      expectTypeOf(Module.selectors.even).returns.toEqualTypeOf<boolean>();
      yield select(Module.selectors.even);
      yield put(Module.actions.setCount(1));
    },
    middleware: (Module) => (store) => (next) => (action) =>
      Module.selectors.even(store.getState()) ? next(action) : undefined,
    watchers: (Module) => ({ count: [Module.selectors.count, (next: number) => next] }),
    assets: (Module) => ({ define: { title: Module.name } }),
    providers: ({ Module, children }) => <div title={Module.actions.types.setCount}>{children}</div>,
  },
  [sagas, middleware, watchers, assets, providers],
);
expectTypeOf<
  Extract<keyof typeof busy, "sagas" | "middleware" | "watchers" | "assets" | "providers">
>().toBeNever();

class Boundary extends Component<{ Module: AnyModule; children: ReactNode }> {}
Modulist({ name: "a", providers: Boundary }, [providers]);
Modulist({ name: "a", providers: memo(({ children }: { children: ReactNode }) => children) }, [providers]);
Modulist({ name: "a", middleware: () => [() => (next) => (action) => next(action)] }, [middleware]);
// @ts-expect-error A saga is a generator.
Modulist({ name: "a", sagas: () => 1 }, [sagas]);
// @ts-expect-error A watcher is a pair.
Modulist({ name: "a", watchers: () => ({ count: [() => 1] }) }, [watchers]);

// A kind may add to `actions` and `selectors`: here, from the methods of a class.
type MethodsOf<Declared> = Declared extends new (...args: never) => infer Instance ? Instance : unknown;

type ControllerActions<Methods> = {
  [Key in Exclude<keyof Methods, `get${string}`>]: Methods[Key] extends (...args: infer Args) => unknown
    ? (...args: Args) => { type: string }
    : never;
};

type ControllerSelectors<Methods> = {
  [Key in keyof Methods & `get${string}`]: Methods[Key] extends () => infer Value ? Selector<Value> : never;
};

interface Controlled<Methods> {
  actions: ControllerActions<Methods>;
  selectors: ControllerSelectors<Methods>;
}

interface ControllerTypes extends KindTypes {
  declaration: new (Module: this["module"]) => object;
  adds: Controlled<MethodsOf<this["declared"]>>;
}
const controller = defineFeature<"controller", unknown, unknown, ControllerTypes>({ feature: "controller" });

declare class Cart {
  add(id: string): void;
  getTotal(): number;
}
const cart = Modulist(
  { name: "cart", model, controller: Cart, views: ({ Module }) => Module.selectors.getTotal({}) },
  [controller],
);
expectTypeOf(cart.actions.add).toEqualTypeOf<(id: string) => { type: string }>();
expectTypeOf(cart.actions.setCount(1).payload).toEqualTypeOf<number>();
expectTypeOf(cart.selectors.getTotal({})).toEqualTypeOf<number>();
// @ts-expect-error A controller is a class.
Modulist({ name: "cart", controller: () => ({}) }, [controller]);
