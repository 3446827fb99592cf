import type { AppForReact } from "../app/forReact.js";
import type { Path } from "../common/objects.js";
import { dependenciesOf, reach } from "../container/instance.js";
import type { Instance } from "../container/records.js";
import { readingsOf } from "../tracking/explained.js";

/** `from` reads the state of `to`, and injects it neither itself nor through another. */
export type Coupling = [from: string, to: string];

/** The couplings of the components and watchers that are subscribed now, by instance names. */
export function findCouplings({ app, modules }: AppForReact): Coupling[] {
  const { live } = readingsOf(app.store);
  if (!live.size) return [];
  const byPath = new Map([...modules].map(([name, { info }]) => [JSON.stringify(info?.path), name]));
  const ownerOf = (path: Path): string | undefined =>
    path.map((_, at) => byPath.get(JSON.stringify(path.slice(0, at + 1)))).find(Boolean);

  const reached = new Map<Instance, Set<Instance>>();
  const found = new Map<string, Coupling>();
  function check(from = "", to = ""): void {
    const [reader, read] = [modules.get(from), modules.get(to)];
    if (!reader || !read) return;
    if (!reached.has(reader)) reached.set(reader, reach([reader], dependenciesOf));
    if (!reached.get(reader)?.has(read)) found.set(JSON.stringify([from, to]), [from, to]);
  }

  for (const { description, paths } of live) {
    const { module, target } = description;
    check(module, target);
    for (const path of paths()) check(target ?? module, ownerOf(path));
  }
  return [...found.values()].sort((a, b) => String(a).localeCompare(String(b)));
}
