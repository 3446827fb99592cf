import { configureStore, isImmutableDefault, type ConfigureStoreOptions, type Tuple } from "@reduxjs/toolkit";
import { applyMiddleware, type Middleware, type Store, type StoreEnhancer, type UnknownAction } from "redux";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { hasOwn, type Tree } from "../common/objects.js";

type Enhancers = Tuple<readonly StoreEnhancer[]>;
export type ToolkitOptions = ConfigureStoreOptions<
  Tree,
  UnknownAction,
  Tuple<readonly Middleware[]>,
  Enhancers
>;
type GetDefault = Parameters<NonNullable<ToolkitOptions["middleware"]>>[0];

/** Redux Toolkit's mutation check keeps its notes in plain objects, so the key "__proto__" raises a false alarm. */
const isImmutable = (value: unknown): boolean => isImmutableDefault(value) || hasOwn(value, "__proto__");

const withOurCheck = (getDefault: GetDefault): GetDefault =>
  (({ immutableCheck = true, ...others }: { immutableCheck?: boolean | object } = {}) =>
    getDefault({
      ...others,
      immutableCheck: immutableCheck && { isImmutable, ...(immutableCheck as object) },
    })) as GetDefault;

/** `configureStore`, with our middleware around the user's, and our enhancer inside theirs. */
export function configure(
  options: ToolkitOptions,
  first: Middleware,
  last: readonly Middleware[],
  innermost: StoreEnhancer,
): Store<Tree> {
  const { middleware = (getDefault) => getDefault(), enhancers = (getDefault) => getDefault() } = options;
  let hasOwnMiddleware = false;
  return configureStore({
    ...options,
    middleware(getDefault) {
      const list = middleware(DEV ? withOurCheck(getDefault) : getDefault);
      if (DEV) checkList("middleware", list);
      hasOwnMiddleware = list.length > 0;
      return [first, ...list, ...last] as Tuple<Middleware[]>;
    },
    enhancers(getDefault) {
      let hasDefaults = false;
      const list = enhancers((settings) => ((hasDefaults = true), getDefault(settings)));
      if (DEV) checkList("enhancers", list);
      // The default enhancers apply the middleware. An app may do without them, but its modules need ours.
      const ours = hasDefaults
        ? []
        : hasOwnMiddleware
          ? [applyMiddleware(first, ...last)]
          : getDefault({ autoBatch: false });
      return [...list, ...ours, innermost] as unknown as Enhancers;
    },
  });
}

function checkList(option: string, list: unknown): void {
  if (!Array.isArray(list)) fail("BAD_ARGUMENT", `The ${option} callback must return an array.`);
}
