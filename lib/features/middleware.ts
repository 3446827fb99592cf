import { isAction, type Middleware, type MiddlewareAPI, type UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { actAs, originOf } from "../common/origins.js";
import type { AppDispatch, FeatureKind, KindTypes } from "../types/index.js";
import { addNothing, refuse } from "./declaration.js";

/** Any middleware. Being a method lets it be one that was typed for an app's own state and dispatch. */
export type AnyMiddleware = {
  setUp(api: MiddlewareAPI<AppDispatch, unknown>): ReturnType<Middleware>;
}["setUp"];

export interface MiddlewareTypes extends KindTypes {
  declaration: (Module: this["module"]) => AnyMiddleware | readonly AnyMiddleware[];
}

const USAGE =
  DEV && "Write (Module) => (store) => (next) => (action) => next(action), or return an array of those.";

/** A module's middleware. It sees actions while the module is loaded, after that of its dependencies. */
export const middleware: FeatureKind<"middleware", unknown, unknown, MiddlewareTypes> = {
  feature: "middleware",
  wrapper: (declaration) =>
    typeof declaration === "function"
      ? (declaration as () => unknown)
      : refuse(DEV && "The declaration is not a function.", USAGE),
  validate: (content) =>
    [content].flat().some((each) => typeof each !== "function") &&
    "Expected a middleware or an array of them.",
  combiner: addNothing,
  assemble: (_app, { addMiddleware }) => ({
    add(content, module) {
      const undos: (() => void)[] = [];
      const undo = (): void => undos.forEach((each) => each());
      try {
        for (const each of [content].flat() as Middleware[])
          undos.push(addMiddleware(DEV ? signed(checked(each), module.instance) : checked(each), module));
      } catch (error) {
        undo();
        throw error;
      }
      return undo;
    },
  }),
};

/** Names the module as who dispatches, while its middleware runs. */
const signed =
  (given: Middleware, module: string): Middleware =>
  (api) =>
  (next) => {
    const handle = given(api)((action) => actAs({ cause: originOf().cause }, () => next(action)));
    return (action) => actAs(originOf({ module, feature: "middleware" }), () => handle(action));
  };

/** A middleware given without `(Module) =>` is one function short, which shows only as it is set up. */
const checked =
  (given: Middleware): Middleware =>
  (api) =>
  (next) => {
    let handle: ReturnType<ReturnType<Middleware>>;
    try {
      handle = given(api)(next);
    } catch (cause) {
      fail("BAD_DECLARATION", `Setting it up threw ${String(cause)}`, {
        cause,
        fix: USAGE,
      });
    }
    return typeof handle === "function"
      ? handle
      : refuse(DEV && "It is one function short of a middleware.", USAGE);
  };

/** Runs a middleware only for actions that carry `$<id>` or pass `match(action, id)`. All others go past it. */
export function marked<State = unknown>(
  id: string,
  inner: Middleware<object, State>,
  match?: (action: UnknownAction, id: string) => boolean,
): Middleware<object, State> {
  if (
    typeof id !== "string" ||
    !id ||
    typeof inner !== "function" ||
    (match && typeof match !== "function")
  ) {
    fail("BAD_ARGUMENT", DEV && "marked takes an id, a middleware and, optionally, a function.");
  }
  const mark = `$${id}`;
  const isMarked = (action: UnknownAction): boolean =>
    (action[mark] !== undefined && action[mark] !== false) || !!match?.(action, id);
  return (api) => {
    const connect = inner(api);
    return (next) => {
      const handle = connect(next);
      return (action) => (isAction(action) && isMarked(action) ? handle : next)(action);
    };
  };
}
