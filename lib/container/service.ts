import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { CALLBACK, checkOptions } from "../common/options.js";
import { infoIn } from "../module/info.js";
import type { Class, HookParams, InstanceOf } from "../types/index.js";
import { asFactory } from "./checks.js";
import type { AnyFactory, Hooks } from "./markers.js";

/** A service's hooks. They are ordered and undone like a module's. */
export interface ServiceHooks<Service> {
  init?: (service: Service, params: HookParams) => unknown;
  stop?: (service: Service, params: HookParams) => unknown;
}

/** Gives a service a lifecycle. The result is a reference of its own, as that of `inject` is. */
export function service<Factory extends ((...args: never) => unknown) | Class>(
  factory: Factory,
  hooks: ServiceHooks<InstanceOf<Factory>>,
): Factory extends Class<infer Service> ? () => Service : Factory;
export function service(given: unknown, hooks: unknown): unknown {
  const factory = asFactory(given, DEV && "The factory given to service()");
  checkOptions(hooks, { init: CALLBACK, stop: CALLBACK }, "For its { init, stop }, service()");
  const { init, stop } = hooks as Record<string, ((service: unknown, params: object) => unknown) | undefined>;
  const wrapped: AnyFactory = (...args) => factory(...args);
  wrapped.dependencies = factory.dependencies;
  wrapped.original = factory.original ?? factory;
  wrapped.hooksFor = (value): Hooks => {
    if (infoIn(value)) {
      fail("BAD_FACTORY", DEV && "The factory given to service() returned a module.", {
        fix: DEV && "Put the hooks in the module's `lifecycle`.",
      });
    }
    const own: Hooks = { init: (params) => init?.(value, params), stop: (params) => stop?.(value, params) };
    const inner = factory.hooksFor?.(value);
    return inner ? nest(inner, own) : own;
  };
  return wrapped;
}

/** The hooks of a service that is wrapped in another: it starts first, and stops last. */
const nest = (inner: Hooks, outer: Hooks): Hooks => ({
  async init(params) {
    await inner.init?.(params);
    await outer.init?.(params);
  },
  async stop(params) {
    try {
      await outer.stop?.(params);
    } finally {
      await inner.stop?.(params);
    }
  },
});
