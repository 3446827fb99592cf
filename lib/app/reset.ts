import { ownedBy, reach, type Node } from "../container/node.js";
import type { SharedRef } from "../container/references.js";
import { fail } from "../errors.js";
import type { Core } from "./core.js";
import { instancesOf, removalsOf } from "./installer.js";
import { undoAll } from "./kinds.js";
import { labelFor } from "./loader.js";

export function reset(core: Core, ref: SharedRef | undefined): void {
  const nodes = ref ? targetsOf(core, ref) : [...core.nodes];
  core.hub.batch(() => {
    for (const { facts } of nodes.filter((node) => node.enabled && core.nodes.has(node))) {
      for (const { kind, content } of facts?.declared ?? []) {
        const { module } = facts as NonNullable<typeof facts>;
        const notify = (): void => core.kinds.parts.get(kind.feature)?.reset?.(content, module);
        undoAll(core, [[notify, { module: module.instance, feature: kind.feature }]]);
      }
    }
    core.hub.announce("reset", instancesOf(nodes), ref ? removalsOf(nodes) : [{ path: [] }]);
  });
  if (!ref) for (const child of core.children) child.reset();
}

/** A module that is not loaded may have left state behind. Its factory, which has no side effects, tells where. */
function targetsOf({ resolver }: Core, ref: SharedRef): Node[] {
  const built = resolver.build([{ ref }]);
  if (built.unfetched) fail("NOT_LOADED", "Its code has not been fetched.", { module: labelFor(ref) });
  built.fresh.forEach(resolver.discard);
  return [...reach(built.roots, ownedBy)];
}
