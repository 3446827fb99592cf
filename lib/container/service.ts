import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { CALLBACK, checkOptions, TEXT } from "../common/options.js";
import { infoIn } from "../module/info.js";
import type { Class, HookParams, InstanceOf } from "../types/index.js";
import { asFactory } from "./checks.js";
import type { AnyFactory, Hooks } from "./markers.js";

/** A service's name and hooks. The hooks are ordered and undone like a module's. */
export interface ServiceHooks<Service> {
  /** What errors, `app.graph()` and the inspector call it. */
  name?: string;
  init?: (service: Service, params: HookParams) => unknown;
  stop?: (service: Service, params: HookParams) => unknown;
}

/** Gives a service a name or a lifecycle. The result is a reference of its own, as that of `inject` is. */
export function service<Factory extends ((...args: never) => unknown) | Class>(
  factory: Factory,
  hooks: ServiceHooks<InstanceOf<Factory>>,
): Factory extends Class<infer Service> ? () => Service : Factory;
export function service(given: unknown, hooks: unknown): unknown {
  const factory = asFactory(given, DEV && "The factory given to service()");
  checkOptions(hooks, { name: TEXT, init: CALLBACK, stop: CALLBACK }, "For its { init, stop }, service()");
  const { init, stop } = hooks as Record<string, ((service: unknown, params: object) => unknown) | undefined>;
  const wrapped: AnyFactory = (...args) => factory(...args);
  wrapped.dependencies = factory.dependencies;
  wrapped.original = factory.original ?? factory;
  wrapped.label = (hooks as ServiceHooks<unknown>).name ?? factory.label;
  wrapped.hooksFor = (value): Hooks | undefined => {
    if (infoIn(value)) {
      fail("BAD_FACTORY", DEV && "The factory given to service() returned a module.", {
        fix: DEV && "Put the hooks in the module's `lifecycle`.",
      });
    }
    const own: Hooks = { init: (params) => init?.(value, params), stop: (params) => stop?.(value, params) };
    const inner = factory.hooksFor?.(value);
    if (!init && !stop) return inner;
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
