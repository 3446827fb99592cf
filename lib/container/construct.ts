import { describe, fail, locate } from "../errors.js";
import { factsIn, type Facts } from "../module/facts.js";
import { instanceName, inWorkshop, type Workshop } from "../module/identity.js";
import { guessName, shapes } from "./labels.js";
import { createNode, nameOf, pathTo, type Edge, type Node } from "./node.js";
import type { Code } from "./references.js";

export interface Site extends Pick<Workshop, "kinds" | "depth"> {
  /** Binds a node in the container and resolves it. */
  resolve(node: Node): void;
  /** The value of a resolved node, from the container. */
  get(node: Node): unknown;
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === "function";

/**
 * Runs a node's factory, and returns the modules that it wired by hand.
 *
 * Those, and its `own` dependencies, are keyed by the owner's instance, whose name only the factory's result
 * tells. So the factory runs on a guess and, if the guess mattered and was wrong, once more.
 */
export function construct(node: Node, code: Code, site: Site): Node[] {
  const hasOwn = node.args.some((arg) => typeof arg === "object" && arg.type === "own");
  let shape = shapes.get(code) ?? { name: hasOwn ? guessName(code) : undefined, at: 0 };

  for (let attempt = 0; attempt < 2; attempt++) {
    const { name, at } = shape;
    const ownerKey = name === undefined ? (node.key ?? "") : instanceName(name, node.key);
    let seen: Map<unknown, number> | undefined;
    const privateKey = (what: unknown): string => {
      const count = ((seen ??= new Map<unknown, number>()).get(what) ?? 0) + 1;
      seen.set(what, count);
      // The count goes before the owner's own key, which is free text and may end in "~2" itself.
      return count > 1 ? instanceName(`${name ?? ""}~${count}`, node.key) : ownerKey;
    };

    const edges: Edge[] = (node.edges = []);
    const args = node.args.map((arg) => {
      if (typeof arg !== "object") return arg && node.key;
      if (arg.type === "own") {
        arg.to.key = privateKey(arg.to.source);
        site.resolve(arg.to);
        // Takes its turn by name too, so that one wired by hand beside it gets the next key.
        privateKey(arg.to.facts?.module.name);
      }
      if (arg.type === "optional" && !arg.to.enabled) return undefined;
      edges.push(arg);
      return site.get(arg.to);
    });

    const made: Facts[] = [];
    const keyFor = (each: string): string | undefined => (made.length === at ? node.key : privateKey(each));
    const facts = run(node, code, args, { kinds: site.kinds, depth: site.depth, made, keyFor });
    shape = { name: facts?.module.name, at: made.indexOf(facts as Facts) };
    if (shape.name !== name || shape.at !== at) shapes.set(code, shape);

    const wired = made.filter((each) => each !== facts);
    const guessedRight = shape.name === name && (shape.at === at || !made.length);
    const guessUnused = !hasOwn && !wired.length && (shape.at === at || !facts);
    if (guessedRight || guessUnused) {
      node.facts = facts;
      node.enabled = facts?.enabled ?? true;
      return wired.filter((each) => each.enabled).map((each) => adopt(node, each));
    }
  }
  return fail("BAD_FACTORY", "The factory gives a different module each time it runs.", placeOf(node));
}

const placeOf = (node: Node): { module: string; path: string[] } => ({
  module: nameOf(node),
  path: pathTo(node),
});

/** Calls the factory and checks its result. Returns facts if that is a module made by this very call. */
function run(node: Node, code: Code, args: unknown[], workshop: Workshop): Facts | undefined {
  try {
    const value = (node.value = inWorkshop(workshop, () => code(...args)));
    if (value instanceof Promise) {
      // The mistake is reported here; a rejection would only repeat it.
      value.catch(() => undefined);
      fail("BAD_FACTORY", "The factory is async.");
    }
    if (value === undefined || value === null)
      fail("BAD_FACTORY", `The factory returned ${describe(value)}.`);
    const facts = factsIn(value);
    if (!facts || args.includes(value)) return undefined;
    if (workshop.made.includes(facts)) return facts;
    return fail(
      "NOT_A_FACTORY",
      `The factory returned "${facts.module.instance}", which was made elsewhere.`,
      {
        fix: "Call Modulist inside the factory, so that each app gets its own instance.",
      },
    );
  } catch (error) {
    const forgot = !code.dependencies && code.length > 0;
    throw locate(error, "BAD_FACTORY", "The factory threw", {
      ...placeOf(node),
      fix: forgot
        ? "It takes parameters: list them with inject([...], factory). For a reducer, use fromReducer."
        : "Mend the cause.",
    });
  }
}

/** A module wired by hand starts after all that its owner had by then, and before its owner. */
function adopt(owner: Node, facts: Facts): Node {
  const node = createNode(undefined, facts.module.key, owner);
  Object.assign(node, { owner, facts, value: facts.module });
  // One that was wired before it leads to all the rest.
  const earlier = owner.edges.slice(owner.edges.at(-1)?.to.source ? 0 : -1);
  node.edges = earlier.map((edge) => (edge.type === "own" ? { ...edge, type: "required" } : edge));
  owner.edges.push({ type: "own", to: node });
  return node;
}
