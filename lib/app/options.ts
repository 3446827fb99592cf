import { isPlainObject } from "redux";
import { describe, fail, unknownKey } from "../errors.js";
import { checkKinds } from "../module/order.js";
import type { AppOptions, Bridge } from "../types/index.js";
import type { Core } from "./core.js";
import { checkSnapshot } from "./snapshot.js";

const LISTS = ["modules", "features", "bindings"];
const CALLBACKS = ["wrapReducer", "onError", "onStatus", "middleware", "enhancers"];
const OTHERS = [
  "hot",
  "parent",
  "snapshot",
  "reducer",
  "devTools",
  "preloadedState",
  "duplicateMiddlewareCheck",
];

function expect(what: string, value: unknown, shape: string, isRight: boolean): void {
  if (!isRight) fail("BAD_ARGUMENT", `${what} must be ${shape}, got ${describe(value)}.`);
}

export function checkBridge(bridge: Bridge = {}): void {
  expect("bridge", bridge, "an object", isPlainObject(bridge));
  const { track = [], forward = expect, ...rest } = bridge;
  for (const key in rest) fail("BAD_ARGUMENT", unknownKey(key, ["track", "forward"]));
  expect("bridge.track", track, "an array", Array.isArray(track));
  expect("bridge.forward", forward, "a function", typeof forward === "function");
}

export function checkOptions(options: AppOptions): void {
  expect("The options", options, "an object", isPlainObject(options));
  const known = [...LISTS, ...CALLBACKS, ...OTHERS];
  for (const [key, value] of Object.entries(options) as [string, unknown][]) {
    if (!known.includes(key)) fail("BAD_ARGUMENT", unknownKey(key, known));
    if (value === undefined) continue;
    if (LISTS.includes(key)) expect(key, value, "an array", Array.isArray(value));
    if (CALLBACKS.includes(key)) expect(key, value, "a function", typeof value === "function");
    if (key === "features") checkKinds(value);
    if (key === "snapshot") checkSnapshot(value);
    if (key === "parent") expect(key, value, "an inversify container", !!options.parent?.isBound);
    if (key === "preloadedState") expect(key, value, "a plain object", isPlainObject(value));
    if (key !== "reducer") continue;
    expect(key, value, "a map such as { user: userReducer }", isPlainObject(value));
    for (const [name, reducer] of Object.entries(value as object)) {
      expect(`reducer.${name}`, reducer, "a function", typeof reducer === "function");
    }
  }
}

/** A child app has its parent's kinds, bindings, container and error handler, unless it brings its own. */
export function inherit({ options: above }: Core, own: AppOptions): AppOptions {
  checkOptions(own);
  return {
    devTools: false,
    ...own,
    parent: above.parent,
    hot: own.hot ?? above.hot,
    onError: own.onError ?? above.onError,
    features: [...(above.features ?? []), ...(own.features ?? [])],
    bindings: [...(above.bindings ?? []), ...(own.bindings ?? [])],
  };
}

export function createReporter({ onError }: AppOptions): Core["report"] {
  return (error, source = {}) => {
    const place = `[redux-modulist] ${[source.module, source.feature].filter(Boolean).join(" ")}`;
    try {
      if (onError) return onError(error, source);
    } catch (second) {
      console.error("[redux-modulist] onError threw", second);
    }
    console.error("%s", place, error);
  };
}
