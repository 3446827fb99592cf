import { Container } from "inversify";
import { fail, locate } from "../errors.js";
import type { Catalog } from "./catalog.js";
import { construct, type Site } from "./construct.js";
import { nameOf, pathTo, reach, type Node } from "./node.js";
import { isOffered, plan, type Lender, type PlanOptions, type Request } from "./plan.js";
import type { SharedRef } from "./references.js";

/** Nodes that are made and bound in the container, but not installed. */
export interface Built {
  roots: Node[];
  /** Each after its dependencies. */
  fresh: Node[];
  unfetched?: undefined;
}

export interface Resolver {
  container: Container;
  /** Checks the graph, then runs the factories. If code must be fetched first, it makes nothing and says which. */
  build: (requests: readonly Request[], stale?: ReadonlySet<Node>) => Built | { unfetched: Node[] };
  /** Says which code a reference still needs, and makes nothing. */
  survey: (ref: SharedRef) => { unfetched: Node[] };
  isOffered: (ref: SharedRef) => boolean;
  get: (node: Node) => unknown;
  /** Takes a node out of the container. */
  discard: (node: Node) => void;
}

export function createResolver(
  catalog: Catalog,
  lend: Lender,
  setting: Pick<Site, "kinds" | "depth">,
): Resolver {
  const container = new Container({ jitless: true });
  // inversify keeps some memory for every id that was ever bound, so ids are used again.
  const spareIds: string[] = [];
  let idCount = 0;
  const wiredBy = new Map<Node, Node[]>();

  // Values are boxed, because inversify would await one that has a `then`.
  const get = (node: Node): unknown => container.get<{ value: unknown }>(node.id).value;
  const site: Site = { ...setting, resolve, get };

  function resolve(node: Node): void {
    discard(node);
    node.id = spareIds.pop() ?? `modulist:${idCount++}`;
    container
      .bind(node.id)
      .toDynamicValue(() => ({ value: make(node) }))
      .inSingletonScope();
    get(node);
  }

  function make(node: Node): unknown {
    const { source, borrow } = node;
    if (source?.box) return (node.value = source.box.value);
    if (borrow) {
      try {
        return (node.value = (node.loan = borrow()).value);
      } catch (error) {
        throw locate(error, "BAD_FACTORY", "The parent threw", { module: nameOf(node), path: pathTo(node) });
      }
    }
    const wired = source?.code && construct(node, source.code, site);
    if (wired?.length) wiredBy.set(node, wired);
    return node.value;
  }

  function discard(node: Node): void {
    if (!node.id) return;
    container.unbind(node.id);
    spareIds.push(node.id);
    node.id = "";
    node.loan?.release?.();
  }

  function build(requests: readonly Request[], options: PlanOptions): ReturnType<Resolver["build"]> {
    const { roots, drafts, unfetched } = plan(catalog, lend, requests, options);
    if (unfetched.length) return { unfetched };
    let kept = new Set<Node>();
    try {
      for (const node of drafts) if (!node.owner) resolve(node);
      const needed = reach(roots, neededBy);
      const made = wiredBy.size ? drafts.flatMap((node) => [...(wiredBy.get(node) ?? []), node]) : drafts;
      const fresh = made.filter((node) => needed.has(node));

      // An optional dependency may have been there only for a module that turned out to be disabled.
      const absent: Node[] = [];
      for (const { edges } of fresh) {
        for (const { to, byChance } of edges) if (byChance && !to.order && !needed.has(to)) absent.push(to);
      }
      if (absent.length)
        return build(requests, { ...options, absent: [...(options.absent ?? []), ...absent] });
      for (const node of fresh) if (!node.source) resolve(node);
      kept = needed;
      return { roots, fresh };
    } finally {
      wiredBy.clear();
      for (const node of drafts) if (!kept.has(node)) discard(node);
    }
  }

  return {
    container,
    build: (requests, stale) => build(requests, { stale }),
    survey: (ref) => plan(catalog, lend, [{ ref }], {}),
    isOffered: (ref) => isOffered(catalog, lend, ref),
    get,
    discard,
  };
}

/** What a new node brings with it. A disabled one brings nothing, and nothing enabled may require it. */
function neededBy(node: Node): Node[] {
  if (node.order) return [];
  if (!node.enabled) node.edges = [];
  const needed = [];
  for (const { to, byChance } of node.edges) {
    if (!to.enabled) {
      fail("DISABLED", `It needs "${nameOf(to)}", which is disabled.`, {
        module: nameOf(node),
        path: [...pathTo(node), nameOf(to)],
      });
    }
    if (!byChance) needed.push(to);
  }
  return needed;
}
