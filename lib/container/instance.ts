import { labelOf } from "./labels.js";
import type { BareRef, Key, SharedRef } from "./markers.js";
import type { Instance, Registration } from "./records.js";

export function createInstance(
  registration: Registration | undefined,
  key: string | undefined,
  via: Instance["via"],
  owner: Instance | undefined,
): Instance {
  return {
    phase: "planned",
    registration,
    key,
    values: owner?.values,
    owner,
    via,
    fromParent: undefined,
    args: [],
    edges: [],
    dependents: new Set(),
    id: undefined,
    value: undefined,
    info: undefined,
    enabled: true,
    hooks: undefined,
    destroy: undefined,
    order: 0,
    holds: new Set(),
    needs: 0,
    run: undefined,
    error: undefined,
    isEjected: false,
  };
}

export const withKey = (target: BareRef, key: Key | undefined): SharedRef =>
  key === undefined ? target : { $ref: "keyed", target, key };

/** The reference of an instance that has no owner. */
export const refOf = ({ registration, key, values }: Instance): SharedRef =>
  withKey((registration as Registration).ref, values ?? key);

export function nameOf({ info, registration, key }: Instance): string {
  if (info || !registration) return info?.module.instance ?? "";
  const { factory, ref, moduleName } = registration;
  if (moduleName !== undefined) return key === undefined ? moduleName : `${moduleName}#${key}`;
  const isFilled = ref.$ref === "token" && ref.fill;
  return labelOf(withKey(isFilled ? ref : (factory ?? ref), key), ref.$ref ? ref : registration.token);
}

/** The names of the enabled modules among these. */
export const namesOf = (instances: readonly Instance[]): string[] =>
  instances.filter(({ info }) => info?.enabled).map(nameOf);

/** The chain of dependents that led to an instance, outermost first. */
export function pathTo(instance: Instance): string[] {
  const path = [];
  let at: Instance["via"] = instance;
  for (; typeof at === "object"; at = at.via) path.push(nameOf(at));
  if (at) path.push(at);
  return path.reverse();
}

/** For an error's details. */
export const placeOf = (instance: Instance): { module: string; path: string[] } => ({
  module: nameOf(instance),
  path: pathTo(instance),
});

export const dependenciesOf = (instance: Instance): Instance[] => instance.edges.map((edge) => edge.to);

/** The instances that are private to this one. */
export const ownedBy = (instance: Instance): Instance[] =>
  dependenciesOf(instance).filter((each) => each.owner === instance);

/** The given instances and all that `next` leads to. No recursion, so a chain may be of any depth. */
export function reach(
  from: Iterable<Instance>,
  next: (instance: Instance) => Iterable<Instance>,
): Set<Instance> {
  const found = new Set(from);
  for (const instance of found) for (const other of next(instance)) found.add(other);
  return found;
}

export const inOrder = <T extends { order: number }>(items: Iterable<T>): T[] =>
  [...items].sort((a, b) => a.order - b.order);
