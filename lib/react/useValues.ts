"use client";
import { membersOf, takesMore, type Callable, type Member } from "../app/bindToStore.js";
import { excuseTraps } from "../app/inspected.js";
import { DEV } from "../common/development.js";
import { read } from "../common/objects.js";
import { infoOf } from "../module/info.js";
import type { AnyModule, BoundValues } from "../types/index.js";
import { readIn, useReads, type Render } from "./reads/useReads.js";

function describeMember(member: Member, render: Render): PropertyDescriptor {
  if (member.group) {
    // Dependency entries may reach much of the graph, so a group is made only if it is asked for.
    let values: object | undefined;
    return { enumerable: true, get: () => (values ??= valuesOf(member.group, render)) };
  }
  return member.takesArguments
    ? { enumerable: true, value: (...args: unknown[]) => readIn(render, member.call, args) }
    : { enumerable: true, get: () => readIn(render, member.call) };
}

/** Defining a getter costs more than most selectors do. So a plain read is answered at once, and all else defines them first. */
class Traps implements ProxyHandler<object> {
  private isFilled = false;

  constructor(
    private readonly selectors: object,
    private readonly render: Render,
  ) {}

  fill(values: object): object {
    for (const member of this.isFilled ? [] : membersOf(this.selectors)) {
      Object.defineProperty(values, member.key, describeMember(member, this.render));
    }
    this.isFilled = true;
    return values;
  }

  get(values: object, key: string): unknown {
    const select = read(this.selectors, key);
    return typeof select === "function" && !takesMore(select as Callable)
      ? readIn(this.render, select as Callable)
      : Reflect.get(this.fill(values), key);
  }

  has(values: object, key: string): boolean {
    return key in this.fill(values);
  }

  ownKeys(values: object): (string | symbol)[] {
    return Reflect.ownKeys(this.fill(values));
  }

  getOwnPropertyDescriptor(values: object, key: string): PropertyDescriptor | undefined {
    return Reflect.getOwnPropertyDescriptor(this.fill(values), key);
  }

  preventExtensions(values: object): boolean {
    return Reflect.preventExtensions(this.fill(values));
  }
}

function valuesOf(selectors: object, render: Render): object {
  const traps = new Traps(selectors, render);
  // A console shows a proxy's target, and asks no trap.
  return DEV ? new Proxy(traps.fill({}), excuseTraps(traps)) : new Proxy({}, traps);
}

/**
 * A module's selectors as getters; one that takes arguments is a function of those. The component renders when a value
 * that it read changes, and a selector runs again only when state that it read has changed, in whichever modules.
 */
export function useValues<Module extends AnyModule>(module: Module): BoundValues<Module> {
  const render = useReads("useValues");
  return valuesOf(infoOf(module, "useValues").module.selectors, render) as BoundValues<Module>;
}
