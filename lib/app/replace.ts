import type { Source } from "../container/catalog.js";
import { dependenciesOf, inOrder, nameOf, ownedBy, reach, type Node } from "../container/node.js";
import type { Code, SharedRef } from "../container/references.js";
import type { ModulistError } from "../errors.js";
import { turnOf, type Core } from "./core.js";
import { fetchCode, reportFailure } from "./faults.js";
import type { Hold } from "./holds.js";
import { instancesOf, leavingEdits } from "./installer.js";
import { disposedError } from "./loader.js";
import { drive, reported, type Steps } from "./steps.js";

type Version = Pick<Source, "code" | "box">;

/** For each source with a swap under way: the newest version asked for, and the last one that worked. */
const swaps = new WeakMap<Source, { newest: Version; good: Version }>();

const refOf = ({ source, key }: Node): SharedRef => {
  const target = (source as Source).ref;
  return key === undefined ? target : { $ref: "keyed", target, key };
};

const builtOn = (core: Core, seeds: Node[]): Set<Node> =>
  reach(seeds, (node) => [...node.dependents, ...ownedBy(node)].filter((each) => core.nodes.has(each)));

/**
 * A hot update re-runs several files, so a new factory may bring new factories for its dependencies too.
 * They take over from the modules of the same names, unless something else still needs those.
 */
function superseded(core: Core, fresh: Node[], stale: Set<Node>): Node[] {
  const rivals = instancesOf(fresh).flatMap((instance) => core.installer.modules.get(instance) ?? []);
  const nodes = [...builtOn(core, rivals)].filter((node) => !stale.has(node));
  const used = new Set(fresh.flatMap(dependenciesOf));
  return nodes.some((node) => used.has(node) || core.holds.on(node).length) ? [] : nodes;
}

/**
 * Makes these nodes anew, with all that was built on them, and starts the new ones once the old have stopped.
 * If it throws, or returns lazy references to fetch first, nothing has changed.
 */
export function rebuild(
  core: Core,
  seeds: Node[],
  done: (error?: ModulistError) => void,
): Node[] | undefined {
  const { installer, holds } = core;
  const stale = builtOn(core, seeds);
  const held = inOrder(stale).filter((node) => holds.on(node).length);
  const requests = held.map((node) => ({ ref: refOf(node) }));
  const built = core.resolver.build(requests, stale);
  if (built.unfetched) return built.unfetched;
  const { roots, fresh } = built;
  const old = inOrder([...stale, ...superseded(core, fresh, stale)]);

  function exchange(): Hold[] {
    for (const node of [...old].reverse()) installer.uninstall(node);
    installer.install(fresh, old);
    holds.commit(roots);
    core.swapCount++;
    const guards = roots.map((node) => holds.add(node, "replace"));
    const gone = old.filter((node) => !installer.modules.has(nameOf(node)));
    core.hub.announce("replace", instancesOf(fresh), gone.flatMap(leavingEdits));
    return guards;
  }

  core.hub.batch(() => {
    const guards = installer.work(exchange);
    const moved = held.flatMap(holds.on);
    void holds.move(new Map(held.map((node, at) => [node, roots[at] as Node])));
    for (const hold of moved) hold.onSwap?.();
    holds.start(guards, (error) => {
      done(error);
      void holds.release(guards);
    });
  });
  return undefined;
}

export function replace(core: Core, ref: SharedRef, code: Code): Promise<void> {
  const [source] = core.catalog.resolve(ref);
  const version: Version = { code, box: undefined };
  const swap = swaps.get(source) ?? { newest: version, good: { code: source.code, box: source.box } };
  swap.newest = version;
  swaps.set(source, swap);

  function attempt(next: Version, done: (error?: ModulistError) => void): Node[] | undefined {
    const before: Version = { code: source.code, box: source.box };
    const seeds = [...core.nodes].filter((node) => node.source === source);
    let unchanged: unknown = true;
    Object.assign(source, next);
    // A subscriber may load, and must not find the code of a swap that was refused.
    return core.hub.batch(() => {
      try {
        return (unchanged = rebuild(core, seeds, done));
      } finally {
        if (unchanged) Object.assign(source, before);
      }
    });
  }

  function* steps(resolve: () => void, reject: (error: unknown) => void): Steps {
    const refuse = (thrown: unknown): void => reject(reportFailure(core, thrown, "Replacing"));
    const started = (error?: ModulistError): void => {
      if (!error) {
        // Otherwise a later swap has taken over, and only part of it may be ready.
        if (source.code === code) swap.good = version;
        alias(core, code, source);
        if (source.code === code) core.hot?.spread(source.ref, code);
        return resolve();
      }
      if (source.code !== code || core.phase === "disposed") return reject(error);
      try {
        attempt(swap.good, () => reject(error));
      } catch (thrown) {
        reject(error);
        refuse(thrown);
      }
    };
    try {
      yield turnOf(core);
      for (;;) {
        if (core.phase === "disposed") return reject(disposedError());
        // A later swap has overtaken this one while it waited.
        if (swap.newest !== version) return resolve();
        const unfetched = attempt(version, started);
        if (!unfetched) return;
        yield fetchCode(core, unfetched);
      }
    } catch (thrown) {
      refuse(thrown);
    }
  }

  const promise = reported(new Promise<void>((resolve, reject) => void drive(steps(resolve, reject))));
  core.track(promise, "replace");
  return promise;
}

/** After a hot update other files import the new factory. It must stand for the same instances. */
export function alias({ catalog }: Core, code: Code, source: Source): void {
  const entry = catalog.entry(code);
  if (entry !== source && !entry.instances.size && !entry.box) entry.redirect ??= source;
}
