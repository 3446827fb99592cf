import { importFactory, type Source } from "../container/catalog.js";
import type { Node } from "../container/node.js";
import type { BareRef, BindingRef, Code, LazyRef, SharedRef } from "../container/references.js";
import { cores, type Core } from "./core.js";
import { reportFailure } from "./faults.js";
import { alias, replace } from "./replace.js";

/**
 * What `hot: true` adds. A development server runs an edited file again, and the files that import it, so
 * the app meets new factories and lazy references where it has the old ones loaded.
 */
export interface Hot {
  /** Swaps in each new version among a reference and its dependencies. */
  adopt: (ref: SharedRef) => void;
  /** The same for the dependencies of a factory that is about to replace `ref`. */
  adoptBelow: (ref: SharedRef, code: Code) => void;
  /** Hears each use of a lazy reference. */
  meet: (source: Source, ref: LazyRef) => void;
  /** Hands a swap that has succeeded on to the child apps, present and future. */
  spread: (ref: BareRef, code: Code) => void;
  /** Takes over a swap from the parent app, unless this app binds the reference itself. */
  follow: (ref: BareRef, code: Code) => void;
  /** The swaps so far, for a new child app to follow. */
  swaps: readonly (readonly [BareRef, Code])[];
}

export function createHot(core: Core): Hot {
  const met = new WeakSet<LazyRef>();
  const swaps: [BareRef, Code][] = [];
  const nameOf = ({ facts, owner }: Node): string | undefined => (owner ? undefined : facts?.module.name);

  /** The sources of the first module that a load would make whose name is loaded from another factory. */
  function findPair(ref: SharedRef, except?: Code): [next: Source, old: Source] | undefined {
    let built;
    try {
      built = core.resolver.build([{ ref }]);
    } catch {
      // The load itself is about to meet this fault, and reports it.
      return undefined;
    }
    if (built.unfetched) return undefined;
    built.fresh.forEach(core.resolver.discard);
    const loaded = new Map([...core.nodes].map((node) => [nameOf(node), node.source]));
    for (const node of built.fresh) {
      const old = nameOf(node) && loaded.get(nameOf(node));
      if (old && node.source && node.source !== old && node.source.code !== except) return [node.source, old];
    }
    return undefined;
  }

  /** Even if the swap fails, both factories name the instances that run. */
  function merge(next: Source, old: Source): void {
    next.redirect = old;
    // Sources are numbered as they are met. A file that was not run again still has an older version.
    if (next.number > old.number) void replace(core, old.ref, next.code as Code);
  }

  function adopt(ref: SharedRef, except?: Code): void {
    if (core.catalog.find(ref)) return;
    for (let pair; (pair = findPair(ref, except));) merge(...pair);
  }

  function adoptBelow(ref: SharedRef, code: Code): void {
    const [key] = core.catalog.resolve(ref)[0].instances.keys();
    adopt(key === undefined ? code : { $ref: "keyed", target: code, key }, code);
  }

  async function importAgain(ref: LazyRef): Promise<void> {
    const code = await importFactory(ref);
    const [[next], [old]] = [core.catalog.resolve(code), core.catalog.resolve(ref)];
    if (next === old || next.instances.size || core.phase === "disposed") return;
    adoptBelow(ref, code);
    merge(next, old);
  }

  function spread(ref: BareRef, code: Code): void {
    swaps.push([ref, code]);
    for (const child of core.children) cores.get(child)?.hot?.follow(ref, code);
  }

  function follow(ref: BareRef, code: Code): void {
    const { catalog, options, parent } = core;
    const bindings = (options.bindings ?? []).slice(
      parent?.options.bindings?.length,
    ) as unknown as BindingRef[];
    if (bindings.some(({ target }) => catalog.entry(target) === catalog.entry(ref))) return;
    const [source] = catalog.resolve(ref);
    // What it borrows has followed already.
    if ([...core.nodes].some((node) => node.source === source && !node.loan))
      return void replace(core, ref, code);
    Object.assign(source, { code, box: undefined });
    alias(core, code, source);
    spread(ref, code);
  }

  return {
    swaps,
    spread,
    follow,
    adopt,
    adoptBelow,
    meet(source, ref) {
      if (met.has(ref)) return;
      met.add(ref);
      // Two references in `modules` that share an id are a mistake, not an update.
      if (ref === source.ref || !("bootParts" in core)) return;
      source.ref = ref;
      if (!source.imported) return;
      const work = importAgain(ref).catch((error: unknown) => reportFailure(core, error, "Importing"));
      core.track(work, `importing ${ref.id}`);
    },
  };
}
