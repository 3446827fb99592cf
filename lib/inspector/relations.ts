import type { AppGraph, GraphEdge, GraphInstance } from "../types/index.js";
import type { Coupling } from "./couplings.js";

/** An app's graph, with an edge for each read of a module that the reader does not inject. */
export interface ShownGraph {
  instances: GraphInstance[];
  edges: (Omit<GraphEdge, "type"> & { type: GraphEdge["type"] | "read" })[];
}

export function withCouplings({ instances, edges }: AppGraph, couplings: readonly Coupling[]): ShownGraph {
  const ids = new Map(instances.filter(({ type }) => type === "module").map(({ label, id }) => [label, id]));
  const reads = couplings.flatMap((names) => {
    const [from, to] = names.map((name) => ids.get(name));
    return from && to ? { from, to, type: "read" as const } : [];
  });
  return { instances, edges: [...edges, ...reads] };
}

/** The other end of an edge. */
export interface Link {
  instance: GraphInstance;
  type: ShownGraph["edges"][number]["type"];
}

export interface Relations {
  instance: GraphInstance;
  dependencies: Link[];
  dependents: Link[];
  reads: Link[];
  readers: Link[];
}

/** Every instance's relations, by id. */
export type Index = ReadonlyMap<string, Relations>;

export function indexGraph({ instances, edges }: ShownGraph): Index {
  const index = new Map<string, Relations>();
  for (const instance of instances)
    index.set(instance.id, { instance, dependencies: [], dependents: [], reads: [], readers: [] });
  for (const edge of edges) {
    const [from, to] = [index.get(edge.from), index.get(edge.to)];
    if (!from || !to) continue;
    const isRead = edge.type === "read";
    from[isRead ? "reads" : "dependencies"].push({ instance: to.instance, type: edge.type });
    to[isRead ? "readers" : "dependents"].push({ instance: from.instance, type: edge.type });
  }
  return index;
}

/** The instance, then its direct dependencies and dependents. */
export const neighbourhood = ({
  instance,
  dependencies,
  dependents,
  reads,
  readers,
}: Relations): Set<string> =>
  new Set([
    instance.id,
    ...[...dependencies, ...dependents, ...reads, ...readers].map((link) => link.instance.id),
  ]);

/** The shortest chain from an instance that is held directly down to this one. Empty if nothing holds it. */
export function whyLoaded(index: Index, target: GraphInstance): GraphInstance[] {
  const leadsTo = new Map<GraphInstance, GraphInstance | undefined>([[target, undefined]]);
  // A Map's iterator also visits what is added on the way, which makes this a breadth-first search.
  for (const instance of leadsTo.keys()) {
    if (instance.holders.length) {
      const chain = [];
      for (let step: GraphInstance | undefined = instance; step; step = leadsTo.get(step)) chain.push(step);
      return chain;
    }
    for (const link of (index.get(instance.id) as Relations).dependents) {
      if (!leadsTo.has(link.instance)) leadsTo.set(link.instance, instance);
    }
  }
  return [];
}

/** Sorted by name. Each word of the query must be part of the name, or the type, the status or a kind. */
export function search(instances: readonly GraphInstance[], query: string): GraphInstance[] {
  const words = query.toLowerCase().split(/\s+/);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return instances
    .filter(({ label, type, status, kinds }) => {
      const tags = [type, status, ...kinds].map((tag) => tag.toLowerCase());
      return words.every((word) => label.toLowerCase().includes(word) || tags.includes(word));
    })
    .sort((a, b) => compare(a.label, b.label));
}
