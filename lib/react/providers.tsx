"use client";
import { createContext, useContext, useMemo, type ComponentType, type ReactNode } from "react";
import type { Core } from "../app/core.js";
import { dependenciesOf, inOrder, reach, type Node } from "../container/node.js";
import { factsIn } from "../module/facts.js";
import type { Assembly } from "../types/index.js";
import { CoreContext, ModuleContext } from "./context.js";

type Wrap = (children: ReactNode) => ReactNode;
type Known = Pick<ReadonlySet<unknown>, "has">;

interface Layer {
  wraps: Wrap[];
  provided: Known;
}

/** The kinds' parts and the nodes whose providers are in place further up. */
const Provided = /* @__PURE__ */ createContext<Known>({ has: () => false });

/** A kind is asked for a module's provider once, so that the component keeps its identity. */
const made = new WeakMap<object, ReturnType<NonNullable<Assembly["moduleProvider"]>>>();

/** The providers that these parts and nodes bring, outermost first. Both are added to `provided`. */
function collect(
  core: Core,
  parts: readonly Assembly[],
  roots: Node[],
  provided: Known & { add: (item: unknown) => unknown },
): Wrap[] {
  const wraps: Wrap[] = [];
  const addPart = (part: Assembly): void => {
    const Provider: ComponentType<{ children: ReactNode }> | undefined = part.provider;
    if (Provider && !provided.has(part)) wraps.push((children) => <Provider>{children}</Provider>);
    provided.add(part);
  };
  parts.forEach(addPart);

  const missing = (nodes: Node[]): Node[] => nodes.filter((node) => node.enabled && !provided.has(node));
  for (const node of inOrder(reach(missing(roots), (each) => missing(dependenciesOf(each))))) {
    provided.add(node);
    const { declared = [], module } = node.facts ?? {};
    for (const each of declared) {
      const part = core.kinds.parts.get(each.kind.feature);
      if (!part || !module) continue;
      addPart(part);
      const Provider = made.get(each) ?? part.moduleProvider?.(each.content, module);
      if (!Provider) continue;
      made.set(each, Provider);
      wraps.push((children) => <Provider Module={module}>{children}</Provider>);
    }
  }
  return wraps;
}

function layer(core: Core | undefined, module: unknown, above: Known): Layer {
  if (!core) return { wraps: [], provided: above };
  const isListed = (each: Node): boolean => core.holds.on(each).some(({ by }) => by === "modules");
  const node = core.installer.modules.get(factsIn(module)?.module.instance ?? "");
  const added = new Set<unknown>();
  const provided = { has: (item: unknown) => added.has(item) || above.has(item), add: added.add.bind(added) };
  const wraps = module
    ? collect(core, [], node ? [node] : [], provided)
    : collect(core, core.bootParts, [...core.nodes].filter(isListed), provided);
  return { wraps, provided };
}

/**
 * Wraps its children in those providers of a module and its dependencies that are not in place yet.
 * With no module, in the providers of all that `createApp` installed. One that arrives later
 * cannot join those, since React would remount everything below it.
 */
export function Providers({ module, children }: { module?: unknown; children: ReactNode }): ReactNode {
  const core = useContext(CoreContext);
  const above = useContext(Provided);
  const swapCount = module ? 0 : core?.swapCount;
  const { wraps, provided } = useMemo(
    () => ({ ...layer(core, module, above), swapCount }),
    [core, module, above, swapCount],
  );
  return (
    <Provided.Provider value={provided}>
      {wraps.reduceRight((inner, wrap) => wrap(inner), children)}
    </Provided.Provider>
  );
}

/** Makes a module the nearest one for its children, with its providers around them. */
export function InModule({ module, children }: { module: unknown; children: ReactNode }): ReactNode {
  return (
    <ModuleContext.Provider value={module}>
      <Providers module={module}>{children}</Providers>
    </ModuleContext.Provider>
  );
}
