"use client";
import { excuseTraps, membersOf, takesMore, type Callable, type Member } from "../app/bindToStore.js";
import { DEV } from "../common/development.js";
import { read } from "../common/objects.js";
import { warnOnce } from "../common/warn.js";
import type { BoundValues } from "../types/index.js";
import { featureOf, type ModuleFrom } from "./reads/argument.js";
import { readIn, useReads, type Render } from "./reads/useReads.js";

function describeMember(member: Member, render: Render, owner: string): PropertyDescriptor {
  if (member.group) {
    // Dependency entries may reach much of the graph, so a group is made only if it is asked for.
    let values: object | undefined;
    return {
      enumerable: true,
      get: () => (values ??= valuesOf(member.group, render, `${owner}.${member.key}`)),
    };
  }
  return member.takesArguments
    ? { enumerable: true, value: (...args: unknown[]) => readIn(render, member.call, args) }
    : { enumerable: true, get: () => readIn(render, member.call) };
}

/** Defining a getter costs more than most selectors do. So `get` answers a plain read directly, and only the other traps define the getters. */
class Traps implements ProxyHandler<object> {
  private isFilled = false;

  constructor(
    private readonly selectors: object,
    private readonly render: Render,
    /** The name of the module, or the path of a group of its selectors. */
    private readonly owner: string,
  ) {}

  fill(values: object): object {
    for (const member of this.isFilled ? [] : membersOf(this.selectors)) {
      Object.defineProperty(values, member.key, describeMember(member, this.render, this.owner));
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

const GUARD_IN_SELECTOR =
  "Have the selector give a value in every state. React Compiler reads a value ahead of the condition that guards it.";

/** Names a selector that throws. Under React Compiler, the component's source may not show why the selector ran. */
function explainThrows(traps: Traps, render: Render, owner: string): Traps {
  const get = traps.get.bind(traps);
  traps.get = (values, key) => {
    try {
      return get(values, key);
    } catch (error) {
      const problem = `useValues read the selector "${owner}.${key}", which threw.`;
      // A component may catch any other error on purpose, so that gets a note which shows only if the error is logged.
      if (error instanceof TypeError && !render.wasAsked) warnOnce(problem, { fix: GUARD_IN_SELECTOR });
      else if (error instanceof Error && !error.stack?.includes(problem)) {
        Reflect.set(error, "stack", `${error.stack}\n[redux-modulist] ${problem}\nFix: ${GUARD_IN_SELECTOR}`);
      }
      throw error;
    }
  };
  return traps;
}

function valuesOf(selectors: object, render: Render, owner: string): object {
  const traps = new Traps(selectors, render, owner);
  // A console shows a proxy's target and calls no trap, so in development the target is filled.
  return DEV
    ? new Proxy(traps.fill({}), explainThrows(excuseTraps(traps), render, owner))
    : new Proxy({}, traps);
}

/**
 * A module's selectors as getters; one that takes arguments is a function of those. The component renders when a value
 * that it read changes, and a selector runs again only when state that it read has changed, in whichever modules.
 */
export function useValues<Module extends ModuleFrom<"useModule(Factory)">>(
  module: Module,
): BoundValues<Module> {
  const render = useReads("useValues", module);
  return valuesOf(featureOf(module, "selectors", "useValues"), render, module.name) as BoundValues<Module>;
}
