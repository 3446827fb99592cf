// The check that inversify cannot make for us: its recursion gives out after some hundred levels, and a cycle
// through factories has no trace.
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import { last } from "../common/objects.js";
import { nameOf } from "./instance.js";
import { labelOf } from "./labels.js";
import { isNew } from "./phases.js";
import type { Instance } from "./records.js";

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

export function failCycle(members: Instance[]): never {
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
