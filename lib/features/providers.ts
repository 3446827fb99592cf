import type { ComponentType, JSXElementConstructor, ReactNode } from "react";
import type { BoundModule, FeatureKind, KindTypes } from "../types/index.js";
import { addNothing, isComponent } from "./declaration.js";

/** What a module's provider is given. */
export interface ProviderProps<Instance> {
  Module: Instance;
  children: ReactNode;
}

export interface ProviderTypes extends KindTypes {
  declaration: JSXElementConstructor<ProviderProps<this["module"]>>;
}

type Provider = ComponentType<ProviderProps<BoundModule>>;

/** A component around the app or, if its module arrives after `createApp`, around the views that need it. */
export const providers: FeatureKind<"providers", Provider, unknown, ProviderTypes> = {
  feature: "providers",
  wrapper: (declaration) => () => declaration as Provider,
  validate: (content) => !isComponent(content) && "Expected a component: ({ Module, children }) => element.",
  combiner: addNothing,
  assemble: () => ({ moduleProvider: (content) => content }),
};
