import { describe, fail, formatPath, locate } from "../errors.js";
import { labelOf } from "./labels.js";
import { pathTo, type Node } from "./node.js";
import {
  asCode,
  type BareRef,
  type BindingRef,
  type Code,
  type LazyRef,
  type SharedRef,
} from "./references.js";

/** What one app knows about one factory, token or lazy reference. */
export interface Source {
  ref: BareRef;
  /** Unique in its app. */
  number: number;
  /** The source that stands in for this one: a binding's factory, or what a lazy import gave. */
  redirect?: Source | undefined;
  code?: Code | undefined;
  box?: { value: unknown } | undefined;
  fetching?: Promise<void> | undefined;
  imported?: true;
  /** Its installed instances by key, except those private to an owner. */
  instances: Map<string | undefined, Node>;
}

export interface Catalog {
  /** The reference's own entry, before any redirect. */
  entry: (ref: BareRef) => Source;
  /** The source that really answers for a reference, and the key. */
  resolve: (ref: SharedRef) => [Source, string | undefined];
  /** The installed node. */
  find: (ref: SharedRef) => Node | undefined;
  /** A string that is equal for equal references. */
  slotOf: (ref: SharedRef) => string;
  /** Imports the code of a node whose reference is lazy. */
  fetch: (node: Node) => Promise<void>;
  /** Every lazy reference that the app has met, by id. */
  lazies: Map<unknown, Source>;
}

export const bareOf = (ref: SharedRef): BareRef => (ref.$ref === "keyed" ? ref.target : ref);
const keyOf = (ref: SharedRef): string | undefined => (ref.$ref === "keyed" ? ref.key : undefined);

export async function importFactory({ id, load }: LazyRef): Promise<Code> {
  // Started a tick later, so that a `load` that throws at once fails like any other.
  const exported = await Promise.resolve().then(load);
  const factory = (exported as { default?: unknown } | undefined)?.default ?? exported;
  if (typeof factory === "function") return asCode(factory, id);
  return fail("NOT_A_FACTORY", `The import gave ${describe(factory)}.`, {
    fix: "Export the factory as the default, or pick it: import(...).then((file) => file.Todos).",
  });
}

export function createCatalog(
  bindings: readonly unknown[],
  onLazy?: (source: Source, ref: LazyRef) => void,
): Catalog {
  const factories = new WeakMap<Code, Source>();
  const tokens = new Map<unknown, Source>();
  const lazies = new Map<unknown, Source>();
  let count = 0;

  const tableOf = (ref: BareRef): Map<unknown, Source> => (ref.$ref === "token" ? tokens : lazies);

  function entry(ref: BareRef): Source {
    const named = tableOf(ref);
    let source = ref.$ref ? named.get(ref.id) : factories.get(ref);
    if (!source) {
      source = { ref, number: count++, code: ref.$ref ? undefined : ref, instances: new Map() };
      if (ref.$ref) named.set(ref.id, source);
      else factories.set(ref, source);
    }
    if (ref.$ref === "lazy") onLazy?.(source, ref);
    return source;
  }

  function resolve(ref: SharedRef): [Source, string | undefined] {
    const key = keyOf(ref);
    let source = entry(bareOf(ref));
    for (const trail: Source[] = []; source.redirect; source = source.redirect) {
      if (trail.includes(source)) {
        const cycle = [...trail.slice(trail.indexOf(source)), source].map((each) => labelOf(each.ref));
        fail("DEPENDENCY_CYCLE", `These are bound to each other: ${formatPath(cycle)}.`, { path: cycle });
      }
      trail.push(source);
    }
    return [source, key];
  }

  async function fetch(source: Source, node: Node): Promise<void> {
    const ref = source.ref as LazyRef;
    try {
      const code = await importFactory(ref);
      // A hot swap may have filled this source meanwhile.
      if (!source.code) source.redirect = entry(code);
      source.imported = true;
    } catch (error) {
      throw locate(error, "IMPORT_FAILED", "The import failed", { module: ref.id, path: pathTo(node) });
    } finally {
      source.fetching = undefined;
    }
  }

  for (const [at, binding] of (bindings as (Partial<BindingRef> | undefined)[]).entries()) {
    if (binding?.$ref !== "binding" || !binding.target) {
      fail("BAD_ARGUMENT", `bindings[${at}] is ${describe(binding)}. Use provide() or provideValue().`);
    }
    const source = entry(binding.target);
    const redirect = binding.factory && entry(binding.factory);
    source.redirect = redirect === source ? undefined : redirect;
    source.box = binding.box;
  }

  return {
    entry,
    resolve,
    lazies,
    find(ref) {
      // Child apps ask too, and their ids must not be registered here.
      const bare = bareOf(ref);
      if (bare.$ref && !tableOf(bare).has(bare.id)) return undefined;
      const [source, key] = resolve(ref);
      return source.instances.get(key);
    },
    slotOf(ref) {
      const key = keyOf(ref);
      return `${entry(bareOf(ref)).number}${key === undefined ? "" : `#${key}`}`;
    },
    fetch: (node) => ((node.source as Source).fetching ??= fetch(node.source as Source, node)),
  };
}
