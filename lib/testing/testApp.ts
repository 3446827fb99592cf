import { Tuple } from "@reduxjs/toolkit";
import type { Middleware } from "redux";
import { createApp } from "../app/createApp.js";
import { ModulistError } from "../common/errors.js";
import type { App, AppOptions, Ref } from "../types/index.js";
import { withFakes } from "./fakes.js";

/** Adds to a list option. Anything but a list is left as it is, for `createApp` to refuse. */
const extend = <T>(list: readonly T[] = [], more: readonly T[]): readonly T[] =>
  Array.isArray(list) ? [...(list as readonly T[]), ...more] : list;

/** An app that is not started, with the fakes bound and the recorder first among its middleware. */
export function createTestApp(ref: Ref, options: AppOptions, fakes: unknown, recorder: Middleware): App {
  const { middleware = (getDefault) => getDefault() } = options;
  const shared: AppOptions = {
    devTools: false,
    ...options,
    bindings: withFakes(options.bindings, fakes),
    middleware: (getDefault) => new Tuple(recorder, ...middleware(getDefault)),
  };
  try {
    // Listed rather than loaded, so that its providers wrap whatever the test renders.
    return createApp({ ...shared, modules: extend(options.modules, [ref]) });
  } catch (error) {
    // A module with a lazy dependency can only be loaded.
    if (error instanceof ModulistError && error.code === "LAZY_DEPENDENCY") return createApp(shared);
    throw error;
  }
}
