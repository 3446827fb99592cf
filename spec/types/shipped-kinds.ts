import type { JSXElementConstructor, ReactNode } from "react";
import type { Middleware } from "redux";
import { defineFeature, type KindTypes } from "redux-modulist";

// Kinds shaped like the shipped ones: each says how it is written, and adds nothing to the module.

interface SagaTypes extends KindTypes {
  declaration: (Module: this["module"]) => Iterator<unknown>;
}
export const sagas = defineFeature<"sagas", () => Iterator<unknown>, unknown, SagaTypes>({
  feature: "sagas",
});

type Middlewares = Middleware | readonly Middleware[];
interface MiddlewareTypes extends KindTypes {
  declaration: (Module: this["module"]) => Middlewares;
}
export const middleware = defineFeature<"middleware", Middlewares, unknown, MiddlewareTypes>({
  feature: "middleware",
});

type Watchers = Record<string, readonly [(root: unknown) => unknown, (next: never, previous: never) => void]>;
interface WatcherTypes extends KindTypes {
  declaration: (Module: this["module"]) => Watchers;
}
export const watchers = defineFeature<"watchers", Watchers, unknown, WatcherTypes>({ feature: "watchers" });

interface Assets {
  define?: Record<string, unknown>;
  use?: readonly string[];
}
interface AssetTypes extends KindTypes {
  declaration: (Module: this["module"]) => Assets;
}
export const assets = defineFeature<"assets", Assets, { get(pattern: string): unknown[] }, AssetTypes>({
  feature: "assets",
  assemble: () => ({ api: { get: () => [] } }),
});

type Provider<Module> = JSXElementConstructor<{ Module: Module; children: ReactNode }>;
interface ProviderTypes extends KindTypes {
  declaration: Provider<this["module"]>;
}
export const providers = defineFeature<"providers", unknown, unknown, ProviderTypes>({
  feature: "providers",
});
