import { nameOf } from "../container/node.js";
import type { AppGraph, GraphInstance } from "../types/index.js";
import type { Core } from "./core.js";

export function describeGraph({ nodes, loader, holds, lifecycle }: Core): AppGraph {
  const instances = [...nodes].map((node): GraphInstance => {
    const { facts } = node;
    return {
      id: node.id,
      label: nameOf(node),
      type: facts ? "module" : node.loan ? "parent" : node.source?.box ? "value" : "service",
      status: node.enabled ? loader.statusOf(node) : "disabled",
      kinds: facts?.declared.map(({ kind }) => kind.feature) ?? [],
      holders: holds.on(node).map(({ by }) => by),
      statePath: facts?.reducer && facts.path ? [...facts.path] : null,
      startTime: lifecycle.timeOf(node) ?? null,
    };
  });
  const edges = [...nodes].flatMap(({ id, edges }) =>
    edges.map(({ to, type }) => ({ from: id, to: to.id, type })),
  );
  return { instances, edges };
}
