// The checks that inversify cannot make for us: its recursion gives out after some hundred levels, and a cycle
// through factories has no trace.
import { DEV } from "../development.js";
import { fail } from "../errors.js";
import { last } from "../objects.js";
import { nameOf, pathTo } from "./instance.js";
import { labelOf } from "./labels.js";
import { isNew } from "./phases.js";
import type { Instance } from "./records.js";

/** Each level of `own` lengthens the instance's name, and each fork multiplies the instances. */
const MAX_OWN_DEPTH = 32;
const MAX_OWNED = 10_000;

/** Puts each planned instance after its dependencies: depth first, with a stack of its own. */
export function sort(planned: readonly Instance[]): Instance[] {
  const sorted = new Set<Instance>();
  const next = new Map<Instance, number>();
  for (const first of planned) {
    if (sorted.has(first)) continue;
    const stack = [first];
    for (let instance = last(stack); instance; instance = last(stack)) {
      const at = next.get(instance) ?? 0;
      next.set(instance, at + 1);
      const arg = instance.args[at];
      if (at === instance.args.length) sorted.add(stack.pop() as Instance);
      else if (typeof arg !== "object" || !isNew(arg.to) || sorted.has(arg.to)) continue;
      else if (next.has(arg.to)) failCycle([...stack.slice(stack.indexOf(arg.to)), arg.to]);
      else stack.push(arg.to);
    }
  }
  return [...sorted];
}

/** Refuses an `own` instance that would own itself, or that is one too many. `counts` is kept by the outermost owner. */
export function checkOwnership(instance: Instance, counts: Map<Instance, number>): void {
  const chain = [instance];
  let top = instance;
  while (top.owner) {
    chain.unshift((top = top.owner));
    if (top.registration === instance.registration) failCycle(chain);
  }
  const count = (counts.get(top) ?? 0) + 1;
  counts.set(top, count);
  if (count > MAX_OWNED || chain.length > MAX_OWN_DEPTH + 1) {
    const problem =
      DEV && `own() may nest ${MAX_OWN_DEPTH} deep and make ${MAX_OWNED} instances for one owner.`;
    fail("LIMIT_EXCEEDED", problem, { module: nameOf(top), path: pathTo(instance) });
  }
}

function failCycle(members: Instance[]): never {
  const path = members.map(nameOf);
  return fail("DEPENDENCY_CYCLE", DEV && `These depend on each other${throughTokens(members)}.`, {
    module: path[0],
    path,
  });
}

function throughTokens(members: Instance[]): string {
  const tokens = new Set(members.flatMap(({ registration }) => registration?.token ?? []));
  return tokens.size ? `, through ${[...tokens].map((each) => labelOf(each)).join(" and ")}` : "";
}
