import { fail, formatPath } from "../errors.js";
import type { Catalog, Source } from "./catalog.js";
import { createNode, nameOf, pathTo, type Edge, type Loan, type Node } from "./node.js";
import { instanceKey, type SharedRef, type TokenRef } from "./references.js";

/** Each level of `own` lengthens the instance's name, and each fork multiplies the instances. */
const MAX_OWN_DEPTH = 32;
const MAX_OWNED = 10_000;
/** Every missing binding is named, but a path can be as long as the graph. */
const PATHS_SHOWN = 20;

/** Offers what a parent app or container can lend for a source, if anything. */
export type Lender = (source: Source, key: string | undefined, isOwn: boolean) => (() => Loan) | undefined;

export interface Request {
  ref: SharedRef;
  /** Where the user listed it, for errors. */
  origin?: string;
}

export interface PlanOptions {
  /** Installed nodes that must be made anew. */
  stale?: ReadonlySet<Node> | undefined;
  /** Nodes of an earlier attempt that `optional` must not count on. */
  absent?: readonly Node[];
}

/** What must be made for some references. No factory has run yet. */
export interface Plan {
  /** One for each request. Some may be installed already. */
  roots: Node[];
  /** The new nodes, each after its dependencies. */
  drafts: Node[];
  /** Lazy references whose code is not here. While there are any, the plan is incomplete. */
  unfetched: Node[];
}

export function plan(
  catalog: Catalog,
  lend: Lender,
  requests: readonly Request[],
  options: PlanOptions,
): Plan {
  const drafts: Node[] = [];
  /** The new nodes that have no owner. */
  const shared = new Map<Source | string, Node>();
  const slotOf = (source: Source, key: string | undefined): Source | string =>
    key === undefined ? source : `${source.number}#${key}`;
  const owned = new Map<Node, number>();

  function known(source: Source, key: string | undefined): Node | undefined {
    const installed = source.instances.get(key);
    return installed && !options.stale?.has(installed) ? installed : shared.get(slotOf(source, key));
  }

  function draft(source: Source, key: string | undefined, via: Node["via"], owner?: Node): Node {
    const node = createNode(source, key, via);
    node.owner = owner;
    node.borrow = source.box ? undefined : lend(source, key, !!owner);
    if (owner) checkOwnership(node, owned);
    else shared.set(slotOf(source, key), node);
    drafts.push(node);
    return node;
  }

  function want(ref: SharedRef, via: Node["via"]): Node {
    const [source, key] = catalog.resolve(ref);
    return known(source, key) ?? draft(source, key, via);
  }

  const roots = requests.map(({ ref, origin }) => want(ref, origin));
  const undecided: [Node, number, SharedRef][] = [];
  const unfetched: Node[] = [];
  const missing: Node[] = [];

  for (const node of drafts) {
    const { code, box, ref } = node.source as Source;
    if (box ?? node.borrow) continue;
    if (!code) (ref.$ref === "lazy" ? unfetched : missing).push(node);
    node.args = (code?.dependencies ?? []).map((dependency, at): Edge | "key" | undefined => {
      if (dependency.$ref === "own") {
        return { type: "own", to: draft(catalog.resolve(dependency.target)[0], undefined, node, node) };
      }
      const isOptional = dependency.$ref === "optional";
      const target = isOptional ? dependency.target : dependency;
      const wantsKey = (target as TokenRef).id === (instanceKey as TokenRef).id;
      if (wantsKey && (node.owner ?? node.key) !== undefined) return "key";
      if (!isOptional || isOffered(catalog, lend, target)) {
        return { type: isOptional ? "optional" : "required", to: want(target, node) };
      }
      undecided.push([node, at, target]);
      return undefined;
    });
  }
  if (unfetched.length) return { roots, drafts, unfetched };
  if (missing[0]) {
    const lines = missing
      .slice(0, PATHS_SHOWN)
      .map((node) => `\n  ${formatPath(pathTo(node))}`)
      .join("");
    const { via } = missing[0];
    fail("MISSING_BINDING", `Nothing is bound to ${missing.map(nameOf).join(", ")}:${lines}`, {
      module: typeof via === "object" ? nameOf(via) : undefined,
      path: pathTo(missing[0]),
    });
  }

  for (const [node, at, ref] of undecided) {
    const [source, key] = catalog.resolve(ref);
    const to = known(source, key);
    const isLeaving = to?.order && !to.needs;
    if (!to || isLeaving || options.absent?.some((each) => each.source === source && each.key === key))
      continue;
    node.args[at] = { type: "optional", to, byChance: true };
  }
  return { roots, drafts: sort(drafts), unfetched };
}

/** A token that is bound, and whatever a parent lends, the app has anyway. */
export function isOffered(catalog: Catalog, lend: Lender, ref: SharedRef): boolean {
  const [source, key] = catalog.resolve(ref);
  return !!(source.box ?? (ref.$ref === "token" ? source.code : undefined) ?? lend(source, key, false));
}

function checkOwnership(node: Node, owned: Map<Node, number>): void {
  const chain = [node];
  let top = node;
  while (top.owner) {
    chain.unshift((top = top.owner));
    if (top.source === node.source) failCycle(chain);
  }
  const count = (owned.get(top) ?? 0) + 1;
  owned.set(top, count);
  if (count > MAX_OWNED || chain.length > MAX_OWN_DEPTH + 1) {
    const problem = `own() may nest ${MAX_OWN_DEPTH} deep and make ${MAX_OWNED} instances for one owner.`;
    fail("LIMIT_EXCEEDED", problem, { module: nameOf(top), path: pathTo(node) });
  }
}

function failCycle(members: Node[]): never {
  const path = members.map(nameOf);
  return fail("DEPENDENCY_CYCLE", "These depend on each other.", { module: path[0], path });
}

/** Depth first with a stack of its own: inversify's recursion gives out after some hundred levels. */
function sort(drafts: readonly Node[]): Node[] {
  const sorted = new Set<Node>();
  const next = new Map<Node, number>();
  for (const first of drafts) {
    if (sorted.has(first)) continue;
    const stack = [first];
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      const at = next.get(node) ?? 0;
      next.set(node, at + 1);
      const arg = node.args[at];
      if (at === node.args.length) sorted.add(stack.pop() as Node);
      else if (typeof arg !== "object" || arg.to.order || sorted.has(arg.to)) continue;
      else if (next.has(arg.to)) failCycle([...stack.slice(stack.indexOf(arg.to)), arg.to]);
      else stack.push(arg.to);
    }
  }
  return [...sorted];
}
