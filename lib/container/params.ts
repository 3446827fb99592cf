// A module has one instance for each set of values of the params that it needs, itself or through what it injects.
// This file works out those needs from the dependency lists, and turns values into an instance's key and back.
import { DEV } from "../common/development.js";
import { describe, fail } from "../common/errors.js";
import { warnOnce } from "../common/warn.js";
import type { Param } from "../types/index.js";
import { createInstance, nameOf, pathTo } from "./instance.js";
import {
  bareOf,
  keyOf,
  type AnyRef,
  type BareRef,
  type Key,
  type ParamValues,
  type TokenRef,
} from "./markers.js";
import type { Instance, Registration } from "./records.js";
import { isInstanceKey, marked } from "./references.js";
import { extensions, type Params, type Registry } from "./registry.js";

/** In `inject`: a string that comes with the load. The dependent has one instance for each value. */
export function param<Name extends string>(name: Name): Param<Name> {
  if (typeof name !== "string" || !/^([\w-]+|\*)$/.test(name)) {
    fail("BAD_ARGUMENT", DEV && `A param's name has letters, digits, "_" and "-", got ${describe(name)}.`);
  }
  extensions.createParams = createParams;
  return marked(tokenOf(name));
}

const tokenOf = (name: string): TokenRef => ({
  $ref: "token",
  id: Symbol.for(`redux-modulist.param.${name}`),
  label: `param("${name}")`,
  param: name,
});

/** Why a registration needs a param. */
interface Need {
  /** The dependency that needs the param. There is none if the factory injects the param itself. */
  through: Registration | undefined;
  /** The need is known only once some lazy code has been fetched. */
  isBehindLazy: boolean;
}

/** By the params' names, in the order of the alphabet. */
type Needs = Map<string, Need>;

/** A dependency, as far as the needs of its dependent go. */
interface Link {
  dependent: Registration;
  /** The values that `keyed` fixes for the dependency. */
  fixed: ParamValues | undefined;
  isLazy: boolean;
  isOptional: boolean;
}

// `encodeURIComponent` and `URLSearchParams` cannot carry a lone surrogate, so only what has a meaning is escaped.
const escape = (value: string): string => value.replace(/[%&=+]/g, encodeURIComponent);

function unescape(text: string): string {
  return text.replace(/\+|(%[\da-f]{2})+/gi, (code) => {
    try {
      return code === "+" ? " " : decodeURIComponent(code);
    } catch {
      return code;
    }
  });
}

function writeKey(values: ParamValues): string {
  if (values.size === 1) return values.values().next().value as string;
  return Array.from(values, ([name, value]) => `${name}=${escape(value)}`).join("&");
}

/** The empty key fits any params. The app uses that key to look at a module of which it has no instance. */
function readKey(key: string, needs: Needs): ParamValues {
  if (needs.size === 1 || !key) return new Map(Array.from(needs.keys(), (name) => [name, key]));
  const pairs = key.matchAll(/([^&=]+)=([^&]*)/g);
  return new Map(Array.from(pairs, ([, name = "", value = ""]) => [name, unescape(value)]));
}

function createParams(registry: Registry): Params {
  let known = new WeakMap<Registration, Needs>();
  /** Whether the needs rest on lazy code that was not here, or on a reference that could not be followed. */
  let isProvisional = false;

  /** The plan meets the same fault, and reports it with its path. */
  function tryToFollow(ref: BareRef): Registration | undefined {
    try {
      return registry.follow(ref);
    } catch {
      isProvisional = true;
      return undefined;
    }
  }

  /** A child app uses its parent's instance of a lazy module without fetching the code. */
  function needsAbove({ ref }: Registration): Iterable<string> {
    if (ref.$ref !== "lazy") return [];
    isProvisional = true;
    for (let { above } = registry; above; above = above.above) {
      const there = above.lazies.get(ref.id);
      const registration = there && above.follow(there.ref);
      if (registration?.factory) return above.params()?.namesOf(registration) ?? [];
    }
    return [];
  }

  /** Works out the needs of a registration and of all below it. It does not recurse, and the graph may have cycles. */
  function explore(root: Registration): Needs {
    const found = new Map<Registration, Needs>([[root, new Map<string, Need>()]]);
    const linksTo = new Map<Registration, Link[]>();
    const news: [Registration, string, Need][] = [];

    function add(registration: Registration, name: string, need: Need): void {
      const needs = found.get(registration) as Needs;
      const earlier = needs.get(name);
      if (earlier && (need.isBehindLazy || !earlier.isBehindLazy)) return;
      needs.set(name, need);
      news.push([registration, name, need]);
    }

    /** `optional` fetches nothing, and an instance's key must not depend on what happens to have been fetched. */
    function pass(through: Registration, name: string, need: Need, link: Link): void {
      const isBehindLazy = need.isBehindLazy || link.isLazy;
      if (link.fixed?.has(name) || (isBehindLazy && link.isOptional)) return;
      add(link.dependent, name, { through, isBehindLazy });
    }

    function follow(dependent: Registration, dependency: AnyRef): void {
      const ref =
        dependency.$ref === "optional" || dependency.$ref === "own" ? dependency.target : dependency;
      // A string key is complete, so the dependent has no value to give.
      if (ref.$ref === "sameKey") return;
      const [bare, fixed] = [bareOf(ref), keyOf(ref)];
      // A token that is bound is brought in even for `optional`.
      const isOptional = dependency.$ref === "optional" && !dependency.wanted && bare.$ref !== "token";
      if (typeof fixed === "string" || (isOptional && bare.$ref === "lazy")) return;
      if (bare.$ref === "token" && bare.param) {
        return add(dependent, bare.param, { through: undefined, isBehindLazy: false });
      }
      const to = tryToFollow(bare);
      if (!to) return;
      const link = { dependent, fixed, isOptional, isLazy: bare.$ref === "lazy" };
      const settled = known.get(to);
      if (settled) return settled.forEach((need, name) => pass(to, name, need, link));
      if (!found.has(to)) found.set(to, new Map());
      if (!linksTo.get(to)?.push(link)) linksTo.set(to, [link]);
    }

    // Both collections grow as they are walked.
    for (const registration of found.keys()) {
      const { factory, constant } = registration;
      if (constant) continue;
      for (const dependency of factory?.dependencies ?? []) follow(registration, dependency);
      for (const name of factory ? [] : needsAbove(registration)) {
        add(registration, name, { through: undefined, isBehindLazy: true });
      }
    }
    for (const [registration, name, need] of news) {
      for (const link of linksTo.get(registration) ?? []) pass(registration, name, need, link);
    }
    for (const [registration, needs] of found) {
      known.set(
        registration,
        needs.size > 1 ? new Map([...needs].sort(([a], [b]) => (a < b ? -1 : 1))) : needs,
      );
    }
    return known.get(root) as Needs;
  }

  const needsOf = (registration: Registration): Needs => known.get(registration) ?? explore(registration);

  function failLacking(instance: Instance, lacking: string[]): never {
    const [first = ""] = lacking;
    // The error's path leads down to the factory that injects the param. These instances are made only to name its steps.
    let user = instance;
    for (let next; (next = needsOf(user.registration as Registration).get(first)?.through);) {
      user = createInstance(next, undefined, user, undefined);
    }
    const example = [...needsOf(instance.registration as Registration).keys()].map(
      (name) => `${name}: "..."`,
    );
    return fail("MISSING_BINDING", `No value for ${lacking.map((name) => tokenOf(name).label).join(", ")}.`, {
      module: nameOf(instance),
      path: [...pathTo(user), tokenOf(first).label as string],
      fix:
        DEV &&
        `Load it as keyed(Factory, { ${example.join(", ")} }). In React, a route, a view or <ParamsProvider> above may give the values.`,
    });
  }

  function forget(): void {
    known = new WeakMap();
    isProvisional = false;
  }

  const identify: Params["identify"] = (registration, given, inherited) => {
    const needs = needsOf(registration);
    if (!needs.size) return undefined;
    if (DEV) checkMixedKey(registration, given, needs);
    if (DEV) checkSameKey(registration, needs);
    const [own, above] = typeof given === "string" ? [readKey(given, needs)] : [given, inherited];
    const values = new Map<string, string>();
    for (const name of needs.keys()) {
      const value = own?.get(name) ?? above?.get(name);
      if (value !== undefined) values.set(name, value);
    }
    return [registration, values.size === needs.size ? writeKey(values) : undefined, values];
  };

  return {
    identify,
    forget,
    refresh: () => void (isProvisional && forget()),
    namesOf: (registration) => needsOf(registration).keys(),

    keyFor(ref, given) {
      const registration = tryToFollow(ref);
      return registration && identify(registration, given)?.[1];
    },

    check(instance) {
      const { registration, key, values, fromParent } = instance;
      if (!values || key !== undefined || fromParent || instance.owner) return;
      const names = [...needsOf(registration as Registration).keys()];
      failLacking(
        instance,
        names.filter((name) => !values.has(name)),
      );
    },
  };
}

/** A module that is half moved from `instanceKey` would take its own key for the value of a dependency's param. */
function checkMixedKey(registration: Registration, given: Key | undefined, needs: Needs): void {
  if (typeof given !== "string" || !given || needs.size > 1) return;
  for (const [name, { through }] of needs) {
    if (!through || !registration.factory?.dependencies?.some(isInstanceKey)) return;
    warnOnce(
      `It injects instanceKey, but its key is the value of param("${name}"), which a dependency needs.`,
      {
        module: nameOf(createInstance(registration, undefined, undefined, undefined)),
        fix: `Inject a param of its own in place of instanceKey, and load it as keyed(Factory, { ${name}, id }).`,
      },
    );
  }
}

/** The key of a module with several params is a query string, which names no instance of a dependency with fewer. */
function checkSameKey(registration: Registration, needs: Needs): void {
  if (needs.size < 2 || !registration.factory?.dependencies?.some(({ $ref }) => $ref === "sameKey")) return;
  warnOnce("It injects keyed(ref, instanceKey), but its key is made of the values of several params.", {
    module: nameOf(createInstance(registration, undefined, undefined, undefined)),
    fix: "Have that dependency inject a param, and inject it plainly. It then gets the value that it needs.",
  });
}
