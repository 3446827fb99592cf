import { DEV } from "../common/development.js";
import { describe, fail, locate } from "../common/errors.js";
import { instanceName } from "../common/names.js";
import { last } from "../common/objects.js";
import { duringCall, type FactoryCall } from "../module/identity.js";
import { infoIn, type ModuleInfo } from "../module/info.js";
import { createInstance, placeOf } from "./instance.js";
import { guessName, lastResults, noteResult, type LastResult } from "./labels.js";
import type { AnyFactory, Hooks } from "./markers.js";
import { move } from "./phases.js";
import type { Edge, Instance } from "./records.js";

/** What `Modulist` learns of the app that runs a factory. */
export type AppTraits = Pick<FactoryCall, "kinds" | "depth">;

/**
 * Runs an instance's factory on the arguments that `supply` gives, and returns the modules that it wired by hand.
 *
 * Those, and its `own` dependencies, are keyed by the owner's instance, whose name only the factory's result
 * tells. So the factory runs on a guess and, if the guess mattered and was wrong, once more.
 */
export function construct(
  instance: Instance,
  factory: AnyFactory,
  { kinds, depth }: AppTraits,
  buildOwn: (own: Instance) => void,
  supply: (dependency: Instance) => unknown,
): Instance[] {
  const hasOwn = instance.args.some((arg) => typeof arg === "object" && arg.type === "own");
  let guess: LastResult = lastResults.get(factory) ?? {
    name: hasOwn ? guessName(factory) : undefined,
    at: 0,
  };

  for (let attempt = 0; attempt < 2; attempt++) {
    const { name, at } = guess;
    let counts: Map<unknown, number> | undefined;
    const privateKey = (what: unknown): string => {
      const count = ((counts ??= new Map<unknown, number>()).get(what) ?? 0) + 1;
      counts.set(what, count);
      // The count goes before the owner's own key, which is free text and may end in "~2" itself.
      if (count > 1) return instanceName(`${name ?? ""}~${count}`, instance.key);
      return name === undefined ? (instance.key ?? "") : instanceName(name, instance.key);
    };

    const edges: Edge[] = (instance.edges = []);
    const args = instance.args.map((arg) => {
      if (typeof arg !== "object") return arg?.();
      if (arg.type === "own") {
        arg.to.key = privateKey(arg.to.registration);
        buildOwn(arg.to);
        // Takes its turn by name too, so that one wired by hand beside it gets the next key.
        privateKey(arg.to.info?.module.name);
      }
      if (arg.type === "optional" && !arg.to.enabled) return undefined;
      edges.push(arg);
      return supply(arg.to);
    });

    const made: ModuleInfo[] = [];
    const keyFor = (each: string): string | undefined =>
      made.length === at ? instance.key : privateKey(each);
    const info = call(instance, factory, args, { kinds, depth, made, keyFor });
    guess = { name: info?.module.name, at: made.indexOf(info as ModuleInfo) };
    noteResult(factory, guess);

    const wired = made.filter((each) => each !== info);
    const guessedRight = guess.name === name && (guess.at === at || !made.length);
    const guessUnused = !hasOwn && !wired.length && (guess.at === at || !info);
    if (guessedRight || guessUnused) {
      if (info) becomeModule(instance, info);
      return wired.filter((each) => each.enabled).map((each) => adopt(instance, each));
    }
    void instance.destroy?.();
  }
  return fail(
    "BAD_FACTORY",
    DEV && "The factory gives a different module each time it runs.",
    placeOf(instance),
  );
}

/** Calls the factory and checks its result. Says what is known about that, if it is a module made by this very call. */
function call(
  instance: Instance,
  factory: AnyFactory,
  args: unknown[],
  context: FactoryCall,
): ModuleInfo | undefined {
  try {
    const value = (instance.value = duringCall(context, () => factory(...args)));
    if (DEV && value instanceof Promise) {
      // The mistake is reported here; a rejection would only repeat it.
      value.catch(() => undefined);
      fail("BAD_FACTORY", "The factory is async.");
    }
    if (value === undefined || value === null) {
      fail("BAD_FACTORY", DEV && `The factory returned ${describe(value)}.`);
    }
    if (factory.destroy) instance.destroy = () => factory.destroy?.(value);
    instance.hooks = factory.hooksFor?.(value);
    const info = infoIn(value);
    if (!info || args.includes(value)) return undefined;
    if (context.made.includes(info)) return info;
    return fail(
      "NOT_A_FACTORY",
      DEV && `The factory returned "${info.module.instance}", which was made elsewhere.`,
      {
        fix: DEV && "Call Modulist inside the factory, so that each app gets its own instance.",
      },
    );
  } catch (error) {
    throw locate(error, "BAD_FACTORY", DEV && "The factory threw", {
      ...placeOf(instance),
      fix: DEV && advise(factory, error),
    });
  }
}

function advise(factory: AnyFactory, error: unknown): string {
  if (/useMemoCache|reading 'H'/.test(String(error))) {
    return 'React Compiler has taken this factory for a component. Write inject([], () => Modulist(...)), or start it with "use no memo".';
  }
  if (/Invalid hook call/.test(String(error))) {
    return "A factory cannot call a hook. If React Compiler has added the call, write inject([], () => Modulist(...)).";
  }
  if (factory.destroy && /asynchronous service/.test(String(error))) {
    return "A class is built at once, from values that are not promises. Move an async @postConstruct to service(Class, { init }).";
  }
  if (!factory.destroy && /^class\b/.test(String(factory.original ?? factory))) {
    return "Mark the class with inversify's @injectable(), or write () => new Class().";
  }
  return !factory.dependencies && (factory.original ?? factory).length
    ? "It takes parameters: list them with inject([...], factory). For a reducer, use fromReducer."
    : "Mend the cause.";
}

function becomeModule(instance: Instance, info: ModuleInfo): void {
  instance.info = info;
  instance.enabled = info.enabled;
  const lifecycle = info.enabled ? info.features.find(({ kind }) => kind.feature === "lifecycle") : undefined;
  instance.hooks = lifecycle?.content as Hooks | undefined;
}

/** A module wired by hand starts after all that its owner had by then, and before its owner. */
function adopt(owner: Instance, info: ModuleInfo): Instance {
  const instance = createInstance(undefined, info.module.key, owner, owner);
  instance.value = info.module;
  becomeModule(instance, info);
  move(instance, "built");
  // If the owner wired another module before, an edge to that module stands for all the earlier edges.
  const earlier = owner.edges.slice(last(owner.edges)?.to.registration ? 0 : -1);
  instance.edges = earlier.map((edge) => (edge.type === "own" ? { ...edge, type: "required" } : edge));
  owner.edges.push({ type: "own", to: instance });
  return instance;
}
