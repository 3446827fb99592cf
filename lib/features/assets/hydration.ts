import { bookkeepingOf } from "../../module/state.js";
import type { App, AppGraph, BoundModule, KindTools, RoutedReducer } from "../../types/index.js";
import type { Contribution } from "./contracts.js";

// A server renders each component once, so what a reader shows of a module that the render itself loads depends on
// which came first. The server therefore notes the readers that showed such a module. The note reaches the browser
// in the snapshot, as the module's bookkeeping, and hydration follows it.

const shownType = ({ instance }: BoundModule): string => `@modulist/assets/${instance}`;

/** Keeps the ids of the readers that showed a module's assets. It has no state unless a server's render loaded it. */
export const keepReaders = (module: BoundModule): RoutedReducer => ({
  handles: [shownType(module)],
  reduce: (readers, action) => (action.type === shownType(module) ? action.payload : readers),
});

/** Decides which of an app's contributions a reader shows on the server, and while it hydrates. */
export interface Hydration {
  /** For an app with no snapshot behind it. */
  whileRendering: (reader: string, isRead: (contribution: Contribution) => boolean) => Contribution[];
  /** For an app that was made from a snapshot. */
  whileHydrating: (reader: string) => Contribution[];
  /** Modules have started. */
  afterStart: () => void;
  /** React has subscribed, as it does only in a browser. */
  onMount: () => void;
}

const hasSnapshot = (tools: KindTools & { hasSnapshot?: () => boolean }): boolean => !!tools.hasSnapshot?.();

/** The labels of the instances that nothing but React holds. */
function heldByReact({ instances, edges }: AppGraph): Set<string> {
  const others = new Set(
    instances
      .filter(({ holders }) => holders.some((by) => by !== "react" && by !== "start"))
      .map(({ id }) => id),
  );
  const dependencies = new Map<string, string[]>(instances.map(({ id }) => [id, []]));
  for (const { from, to } of edges) dependencies.get(from)?.push(to);
  for (const id of others) for (const to of dependencies.get(id) ?? []) others.add(to);
  return new Set(instances.filter(({ id }) => !others.has(id)).map(({ label }) => label));
}

export function createHydration(app: App, tools: KindTools, loaded: () => Contribution[]): Hydration {
  let atStart = app.graph().instances.some(({ startTime }) => startTime !== null) ? loaded() : undefined;
  let side: "server" | "browser" | undefined;
  let rendered: { among: Contribution[]; found: Contribution[] } | undefined;

  const readersOf = ({ module }: Contribution): string[] | undefined =>
    bookkeepingOf(module, "assets", app.store.getState()) as string[] | undefined;

  const note = ({ module }: Contribution, readers: string[]): unknown =>
    app.store.dispatch({ type: shownType(module), payload: readers });

  /** A scope's state is not in the snapshot, and its modules load in the same order on both sides. */
  function loadedByRender(): Contribution[] {
    const among = loaded();
    if (side !== "server" || tools.parent) return [];
    if (rendered?.among !== among) {
      const late = among.filter((each) => !atStart?.includes(each));
      const held = late.length ? heldByReact(app.graph()) : undefined;
      rendered = { among, found: late.filter(({ instance }) => held?.has(instance)) };
    }
    return rendered.found;
  }

  return {
    whileRendering(reader, isRead) {
      side ??= "server";
      const late = loadedByRender();
      // No note can reach a snapshot that has been sent, and the browser will know nothing of these modules.
      const hidden = hasSnapshot(tools) ? late : [];
      for (const each of late) {
        const readers = readersOf(each);
        if (!hidden.length && isRead(each) && !readers?.includes(reader))
          note(each, [...(readers ?? []), reader]);
        else if (!readers) note(each, []);
      }
      return loaded().filter((each) => !hidden.includes(each));
    },
    whileHydrating(reader) {
      const early = new Set(atStart ?? loaded());
      // A boundary that hydrates late must not see what has been loaded since the server rendered it.
      return [...new Set([...early, ...loaded()])]
        .filter((each) => readersOf(each)?.includes(reader) ?? early.has(each))
        .sort((a, b) => a.rank - b.rank);
    },
    afterStart() {
      atStart ??= loaded();
      for (const each of loadedByRender()) if (!readersOf(each)) note(each, []);
    },
    onMount: () => void (side = "browser"),
  };
}
