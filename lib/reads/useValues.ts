"use client";
import { infoOf } from "../module/info.js";
import type { AnyModule, BoundValues } from "../types/index.js";
import { membersOf, type Member } from "./members.js";
import { useReads, type Read } from "./useReads.js";

function describeMember(member: Member, read: Read): PropertyDescriptor {
  if (member.group) {
    // Dependency entries may reach much of the graph, so a group is made only if it is asked for.
    let values: object | undefined;
    return { enumerable: true, get: () => (values ??= valuesOf(member.group, read)) };
  }
  return member.takesArguments
    ? { enumerable: true, value: (...args: unknown[]) => read(member.call, args) }
    : { enumerable: true, get: () => read(member.call, []) };
}

function valuesOf(selectors: object, read: Read): object {
  const values = {};
  for (const member of membersOf(selectors)) {
    Object.defineProperty(values, member.key, describeMember(member, read));
  }
  return values;
}

/**
 * A module's selectors as getters; one that takes arguments is a function of those. The component renders when a value
 * that it read changes, and a selector runs again only when state that it read has changed, in whichever modules.
 */
export function useValues<Module extends AnyModule>(module: Module): BoundValues<Module> {
  const read = useReads("useValues");
  return valuesOf(infoOf(module, "useValues").module.selectors, read) as BoundValues<Module>;
}
