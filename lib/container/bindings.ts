import { Container, type ResolutionContext, type ServiceIdentifier } from "inversify";
import { hasOwn, isThenable } from "../common/objects.js";
import type { BareRef } from "./markers.js";
import type { Instance } from "./records.js";

/** How many references may be unbound before inversify is made to forget its plans for them. */
const FORGET_AFTER = 500;

/** The instances of one app in its inversify container. */
export interface Bindings {
  container: Container;
  /** Binds an instance under its reference, or else under a spare id, and has inversify call `make`. */
  bind: (instance: Instance, make: (context: ResolutionContext) => void) => void;
  /** Binds a built instance again, under the id that is now due to it. */
  rebind: (instance: Instance) => void;
  unbind: (instance: Instance) => void;
  /** Unbinds everything, for good. */
  clear: () => void;
  get: (instance: Instance, context: ResolutionContext) => unknown;
  /** Makes a reference that stands for another answer too. */
  alias: (ref: BareRef, get: () => unknown) => void;
  /** The instance's id in `app.graph()`. From now on `{ value }` is bound under it. */
  graphIdOf: (instance: Instance) => string;
}

const idOf = (ref: BareRef): ServiceIdentifier | undefined =>
  ref.$ref ? (ref.$ref === "token" ? ref.id : undefined) : (ref as unknown as ServiceIdentifier);

/** inversify would await a value that has a `then`. A strict mock may throw when it is asked. */
function needsBox(value: unknown): boolean {
  try {
    return isThenable(value);
  } catch {
    return true;
  }
}

export function createBindings(): Bindings {
  // inversify calls this, and older engines lack it.
  (Object as { hasOwn?: unknown }).hasOwn ??= hasOwn;
  const container = new Container({ jitless: true });
  // Going back to this empty state is far cheaper than unbinding everything, and a server does it for each request.
  container.snapshot();
  const references = new Set<ServiceIdentifier>();
  const boxed = new Set<Instance>();
  const graphIds = new Map<Instance, string>();
  // inversify keeps some memory for every id that was ever bound, so spare ids are used again.
  const spareIds: string[] = [];
  let idCount = 0;
  let unbound = 0;
  let depth = 0;
  let isCleared = false;
  const spareId = (): string => spareIds.pop() ?? `modulist:${idCount++}`;

  function bind(instance: Instance, make: (context: ResolutionContext) => void): void {
    const { registration, key, owner, enabled } = instance;
    let id = registration && key === undefined && !owner && enabled ? idOf(registration.ref) : undefined;
    // During a hot swap the old instance still has the reference.
    if (id === undefined || references.has(id)) id = spareId();
    else references.add(id);
    instance.id = id;
    container
      .bind(id)
      .toDynamicValue((context) => {
        make(context);
        if (!needsBox(instance.value)) return instance.value;
        boxed.add(instance);
        return { value: instance.value };
      })
      .inSingletonScope();
    depth++;
    try {
      container.get(id);
    } finally {
      depth--;
    }
  }

  function free(id: ServiceIdentifier | undefined): void {
    if (id === undefined || isCleared) return;
    container.unbind(id);
    if (!references.delete(id)) return void spareIds.push(id as string);
    // A reference cannot be used again, and an app may meet new ones without end. Restoring empties the plan cache.
    if (++unbound < FORGET_AFTER + references.size || depth) return;
    unbound = 0;
    container.snapshot();
    container.restore();
  }

  return {
    container,
    bind,
    rebind(instance) {
      free(instance.id);
      bind(instance, () => undefined);
    },
    unbind(instance) {
      free(instance.id);
      free(graphIds.get(instance));
      instance.id = undefined;
      graphIds.delete(instance);
      boxed.delete(instance);
    },
    clear() {
      isCleared = true;
      container.restore();
    },
    get(instance, context) {
      const got = context.get(instance.id as ServiceIdentifier);
      return boxed.has(instance) ? (got as { value: unknown }).value : got;
    },
    alias(ref, get) {
      const id = idOf(ref);
      if (id === undefined || references.has(id)) return;
      references.add(id);
      container.bind(id).toDynamicValue(get);
    },
    graphIdOf(instance) {
      let id = graphIds.get(instance);
      if (!id) {
        graphIds.set(instance, (id = spareId()));
        container.bind(id).toConstantValue({ value: instance.value });
      }
      return id;
    },
  };
}
