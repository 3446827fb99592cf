import { createListenerMiddleware, type TypedStartListening } from "@reduxjs/toolkit";
import { isAction, type Middleware } from "redux";
import { DEV } from "../../common/development.js";
import type {
  App,
  AppDispatch,
  Assembly,
  BoundModule,
  FeatureKind,
  KindTools,
  KindTypes,
  RootState,
} from "../../types/index.js";
import { addNothing, refuse } from "../declaration.js";
import { beginWork } from "../work.js";
import { startGroup, USAGE, type Group, type SetUp, type StartListening } from "./group.js";

/** Redux Toolkit's `startListening`, for one module. An effect finds the app in `extra`. */
export type Listen = TypedStartListening<RootState, AppDispatch, { app: App }>;

export interface ListenerTypes extends KindTypes {
  declaration: (Module: this["module"]) => (listen: Listen) => void;
}

function assemble(app: App, { report, track, isOutdated }: KindTools): Assembly<SetUp> {
  // Each group reports its own faults, with its module's name.
  const shared = createListenerMiddleware({ onError: () => undefined });
  const groups = new Map<BoundModule, Group>();

  // `addListener` and `clearAllListeners` are meant for a listener middleware of the app's own.
  const middleware: Middleware = (store) => (next) => {
    const handle = shared.middleware(store as never)(next);
    return (action) =>
      (isAction(action) && action.type.startsWith("listenerMiddleware/") ? next : handle)(action);
  };

  return {
    middleware,
    start(setUp, module) {
      const { instance } = module;
      const source = { module: instance, feature: "listeners" };
      const group = startGroup(setUp, shared.startListening as StartListening, {
        app,
        source,
        report: (error) => report(error, source),
        isOutdated: (action) => isOutdated(action, module),
        beginWork: () => beginWork(track, `${instance} listener`),
      });
      groups.set(module, group);
      return () => {
        groups.delete(module);
        group.stop();
      };
    },
    reset: (_setUp, module) => groups.get(module)?.reset(),
  };
}

/** Listeners of Redux Toolkit's listener middleware. They start with the module, and are cancelled with it. */
export const listeners: FeatureKind<"listeners", SetUp, unknown, ListenerTypes> = {
  feature: "listeners",
  wrapper: (declaration) => (module) => {
    const setUp: unknown =
      typeof declaration === "function" && (declaration as (module: unknown) => unknown)(module);
    return typeof setUp === "function"
      ? (setUp as SetUp)
      : refuse(DEV && "The declaration is not a function that returns one.", USAGE);
  },
  combiner: addNothing,
  assemble,
};
