import type { Facts } from "../module/facts.js";
import type { Source } from "./catalog.js";
import { labelOf } from "./labels.js";

/** Something that the app takes from its parent app or container. */
export interface Loan {
  value: unknown;
  /** Settles when the lender has started it. */
  ready?: PromiseLike<unknown> | undefined;
  release?: () => void;
}

export interface Edge {
  type: "required" | "optional" | "own";
  to: Node;
  /** An optional dependency that is there only because something else wants it. */
  byChance?: boolean;
}

/** One instance in the graph: a module, a service or a bound value. */
export interface Node {
  /** Its id in the inversify container. Empty while it is not bound there. */
  id: string;
  /** A module that its owner's factory wired by hand has no source. */
  source: Source | undefined;
  key: string | undefined;
  owner: Node | undefined;
  /** The dependent that first asked for it or, for a root, where the user listed it. */
  via: Node | string | undefined;
  /** One for each parameter of its factory: the node to pass, the `instanceKey`, or nothing. */
  args: (Edge | "key" | undefined)[];
  edges: Edge[];
  borrow: (() => Loan) | undefined;
  loan: Loan | undefined;
  value: unknown;
  /** Set if it is a module that this app installs. */
  facts: Facts | undefined;
  enabled: boolean;
  /** Rises with each installed node, so a node's is above its dependencies'. 0 until then. */
  order: number;
  dependents: Set<Node>;
  /** How many holds and needed dependents it has. At 0 it leaves. */
  needs: number;
  /** Whether the load that brought it has succeeded. */
  committed: boolean;
}

export function createNode(source: Source | undefined, key: string | undefined, via: Node["via"]): Node {
  return {
    id: "",
    source,
    key,
    owner: undefined,
    via,
    args: [],
    edges: [],
    borrow: undefined,
    loan: undefined,
    value: undefined,
    facts: undefined,
    enabled: true,
    order: 0,
    dependents: new Set(),
    needs: 0,
    committed: false,
  };
}

export function nameOf({ facts, source, key }: Node): string {
  if (facts || !source) return facts?.module.instance ?? "";
  return labelOf(source.code ?? source.ref) + (key === undefined ? "" : `#${key}`);
}

/** The chain of dependents that led to a node, outermost first. */
export function pathTo(node: Node): string[] {
  const path = [];
  let at: Node["via"] = node;
  for (; typeof at === "object"; at = at.via) path.push(nameOf(at));
  if (at) path.push(at);
  return path.reverse();
}

export const dependenciesOf = (node: Node): Node[] => node.edges.map((edge) => edge.to);

/** The nodes that are private to this one. */
export const ownedBy = (node: Node): Node[] => dependenciesOf(node).filter((each) => each.owner === node);

/** The given nodes and all that `next` leads to. No recursion, so a chain may be of any depth. */
export function reach(from: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const found = new Set(from);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

export const inOrder = (nodes: Iterable<Node>): Node[] => [...nodes].sort((a, b) => a.order - b.order);
