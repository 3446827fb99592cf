import { warnOnce } from "../common/warn.js";
import { dependenciesOf, reach } from "../container/instance.js";
import type { Instance } from "../container/records.js";

export type Boundaries = Readonly<Record<string, readonly string[]>>;

const matches = (pattern: string, name: string): boolean =>
  new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*/g, ".*")}$`, "s").test(name);

/** The modules that one injects, itself or through services. */
const modulesBelow = (instance: Instance): string[] =>
  [...reach(dependenciesOf(instance), (each) => (each.info ? [] : dependenciesOf(each)))].flatMap(
    ({ info }) => info?.module.name ?? [],
  );

/** A sentence for each dependency that crosses a boundary. */
export function findTrespasses(instances: readonly Instance[], boundaries: Boundaries): string[] {
  return Object.entries(boundaries).flatMap(([pattern, allowed]) => {
    const inside = instances.filter(({ info }) => info && matches(pattern, info.module.name));
    if (!inside.length) {
      warnOnce(`The boundary "${pattern}" matches no module that checkApp has built.`, {
        fix: "Correct the pattern, or list such a module in `also`.",
      });
    }
    const rule = `"${pattern}" may depend only on ${allowed.map((each) => `"${each}"`).join(", ") || "services"}.`;
    return inside.flatMap((instance) =>
      modulesBelow(instance)
        .filter((name) => !allowed.some((each) => matches(each, name)))
        .map((name) => `"${instance.info?.module.name}" depends on "${name}", but ${rule}`),
    );
  });
}
