import { DEV } from "../common/development.js";
import { fail, formatPath } from "../common/errors.js";
import { createInstance, nameOf, pathTo } from "./instance.js";
import { bareOf, keyOf, type AnyRef, type Key, type ParamValues, type SharedRef } from "./markers.js";
import { isNew } from "./phases.js";
import type { Argument, FromParent, Instance, Registration } from "./records.js";
import { isInstanceKey } from "./references.js";
import type { Address, Registry } from "./registry.js";
import { sort } from "./sort.js";

/** Every missing binding is named, but a path can be as long as the graph. */
const PATHS_SHOWN = 20;

/** Says whether a parent app or container has the instance, and how to get it. */
export type AskParent = (
  registration: Registration,
  key: Key | undefined,
  isOwn: boolean,
) => FromParent | undefined;

export interface Request {
  refs: readonly SharedRef[];
  /** Where the user listed each, for errors. */
  origins?: readonly string[];
  /** Installed instances that must be made anew. */
  stale?: ReadonlySet<Instance>;
  /** Instances of an earlier attempt that `optional` must not count on. */
  absent?: readonly Instance[];
}

/** What must be made for some references. No factory has run yet. */
export interface Plan {
  request: Request;
  /** One for each reference. Some may be installed already. */
  roots: Instance[];
  /** The new instances, each after its dependencies. */
  planned: Instance[];
  /** Lazy references whose code is not here. While there are any, the plan is incomplete. */
  unfetched: Instance[];
}

export function plan(registry: Registry, askParent: AskParent, request: Request): Plan {
  const params = registry.params();
  params?.refresh();
  const planned: Instance[] = [];
  /** The new instances that have no owner. */
  const shared = new Map<Registration | string, Instance>();
  const idOf = (registration: Registration, key: string | undefined): Registration | string =>
    key === undefined ? registration : `${registration.number}#${key}`;

  const undecided: [dependent: Instance, at: number, ref: SharedRef][] = [];

  function known(registration: Registration, key: string | undefined): Instance | undefined {
    const installed = registration.instances.get(key);
    return installed && !request.stale?.has(installed) ? installed : shared.get(idOf(registration, key));
  }

  function add([registration, key, values]: Address, via: Instance["via"], owner?: Instance): Instance {
    const instance = createInstance(registration, key, via, owner);
    if (values) instance.values = values;
    if (!registration.constant) instance.fromParent = askParent(registration, values ?? key, !!owner);
    if (!owner) shared.set(idOf(registration, key), instance);
    planned.push(instance);
    return instance;
  }

  function want(ref: SharedRef, via: Instance["via"], inherited?: ParamValues): Instance {
    const address = registry.resolve(ref, inherited);
    return known(address[0], address[1]) ?? add(address, via);
  }

  function argumentFor(dependent: Instance, dependency: AnyRef, at: number): Argument {
    const { values } = dependent;
    if (dependency.$ref === "own") {
      const to = add([registry.follow(dependency.target), undefined], dependent, dependent);
      dependency.check(to);
      return { type: "own", to };
    }
    const isOptional = dependency.$ref === "optional";
    const target = isOptional ? dependency.target : dependency;
    if (isInstanceKey(target) && (dependent.owner ?? dependent.key) !== undefined) return () => dependent.key;
    if (target.$ref === "token" && target.param) return () => values?.get(target.param as string);
    const ref = target.$ref === "sameKey" ? target.refFor(dependent, registry.register) : target;
    if (!isOptional || dependency.wanted || isOffered(registry, askParent, ref, values)) {
      return { type: isOptional ? "optional" : "required", to: want(ref, dependent, values) };
    }
    undecided.push([dependent, at, ref]);
    return undefined;
  }

  const roots = request.refs.map((ref, at) => want(ref, request.origins?.[at]));
  const unfetched: Instance[] = [];
  const missing: Instance[] = [];
  // The list grows as it is walked.
  for (const instance of planned) {
    const { factory, constant, ref } = instance.registration as Registration;
    if (constant ?? instance.fromParent) continue;
    if (!factory) (ref.$ref === "lazy" ? unfetched : missing).push(instance);
    instance.args = (factory?.dependencies ?? []).map((each, at) => argumentFor(instance, each, at));
  }
  if (unfetched.length) return { request, roots, planned, unfetched };
  if (params) planned.forEach(params.check);
  if (missing[0]) failMissing(missing[0], missing);

  // Only now is it known what the app has anyway.
  for (const [dependent, at, ref] of undecided) {
    const [registration, key] = registry.resolve(ref, dependent.values);
    const to = known(registration, key);
    const isAbsent = request.absent?.some((each) => each.registration === registration && each.key === key);
    // One that is installed, but no longer needed, is leaving.
    if (to && (isNew(to) || to.needs) && !isAbsent)
      dependent.args[at] = { type: "optional", to, byChance: true };
  }
  return { request, roots, planned: sort(planned), unfetched };
}

/** A token that is bound, and whatever a parent has, the app has anyway. */
export function isOffered(
  registry: Registry,
  askParent: AskParent,
  ref: SharedRef,
  inherited?: ParamValues,
): boolean {
  const [registration, key, values] = registry.resolve(ref, inherited);
  const isToken = bareOf(ref).$ref === "token" && typeof keyOf(ref) !== "string";
  const factory = isToken ? registration.factory : undefined;
  return !!(registration.constant ?? factory ?? askParent(registration, values ?? key, false));
}

function failMissing(first: Instance, missing: Instance[]): never {
  const module = typeof first.via === "object" ? nameOf(first.via) : undefined;

  return fail("MISSING_BINDING", DEV ? describeMissing(missing) : `Nothing is bound to ${nameOf(first)}.`, {
    module,
    path: pathTo(first),
    fix:
      DEV &&
      isInstanceKey(first.registration?.ref) &&
      `"${module}" injects instanceKey, so give it a key: keyed(Factory, "a key"), also in useModule and <ModuleLoader>.`,
  });
}

function describeMissing(missing: Instance[]): string {
  const paths = missing.slice(0, PATHS_SHOWN).map((each) => `\n  ${formatPath(pathTo(each))}`);
  return `Nothing is bound to ${missing.map(nameOf).join(", ")}:${paths.join("")}`;
}
