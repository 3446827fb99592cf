import { bookkeepingOf } from "../../module/state.js";
import type { App, AppGraph, BoundModule, KindTools, RoutedReducer } from "../../types/index.js";
import type { Contribution } from "./contracts.js";

// A server renders each component once, so what a reader shows of a module that the render itself loads depends on
// which came first. The server therefore notes the readers that missed such a module. The note reaches the browser
// in the snapshot, as the module's bookkeeping, and hydration follows it.

const missedType = ({ instance }: BoundModule): string => `@modulist/assets/${instance}`;

/** Keeps the ids of the readers that missed a module's assets. It has no state unless a server's render loaded it. */
export const keepReaders = (module: BoundModule): RoutedReducer => ({
  handles: [missedType(module)],
  reduce: (readers, action) => (action.type === missedType(module) ? action.payload : readers),
});

/** Decides which of an app's contributions a reader shows on the server, and while it hydrates. */
export interface AssetHydration {
  /** For an app with no snapshot behind it. */
  whileRendering: (reader: string, isRead: (contribution: Contribution) => boolean) => Contribution[];
  /** For an app that was made from a snapshot. */
  whileHydrating: (reader: string, withPage: ReadonlySet<string>) => Contribution[];
  /** Modules have started. */
  afterStart: () => void;
  /** React has subscribed, as it does only in a browser. */
  onMount: () => void;
}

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

export function createHydration(app: App, tools: KindTools, loaded: () => Contribution[]): AssetHydration {
  let atStart = app.graph().instances.some(({ startTime }) => startTime !== null) ? loaded() : undefined;
  let side: "server" | "browser" | undefined;
  /** The readers that the server has rendered, and what each of them looks for. */
  const readers = new Map<string, (contribution: Contribution) => boolean>();
  /** What a render loaded after the snapshot was taken. The browser will know nothing of it. */
  const unannounced = new WeakSet<Contribution>();
  let rendered: { among: Contribution[]; found: Contribution[] } | undefined;

  const missedBy = ({ module }: Contribution): string[] | undefined =>
    bookkeepingOf(module, "assets", app.store.getState()) as string[] | undefined;

  const note = ({ module }: Contribution, missed: string[]): unknown =>
    app.store.dispatch({ type: missedType(module), payload: missed });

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

  /** Gives the note on a module. When it is new, every reader so far has missed it. */
  function noteOn(contribution: Contribution): string[] {
    const known = missedBy(contribution);
    if (known) return known;
    const missed = [...readers].filter(([, isRead]) => isRead(contribution)).map(([id]) => id);
    if (tools.hasSnapshot()) unannounced.add(contribution);
    note(contribution, missed);
    return missed;
  }

  function isShown(contribution: Contribution, reader: string): boolean {
    const missed = noteOn(contribution);
    const wasMissed = missed.includes(reader);
    // A note that has been sent cannot be changed.
    const shown = !tools.hasSnapshot() || !(wasMissed || unannounced.has(contribution));
    if (shown && wasMissed)
      note(
        contribution,
        missed.filter((id) => id !== reader),
      );
    if (!shown && !wasMissed) note(contribution, [...missed, reader]);
    return shown;
  }

  return {
    whileRendering(reader, isRead) {
      side ??= "server";
      const hidden = loadedByRender().filter((each) => isRead(each) && !isShown(each, reader));
      if (side === "server") readers.set(reader, isRead);
      return loaded().filter((each) => !hidden.includes(each));
    },
    whileHydrating(reader, withPage) {
      const early = new Set(atStart ?? loaded());
      // A boundary that hydrates late must not see what has been loaded since the server rendered it.
      return [...new Set([...early, ...loaded()])]
        .filter((each) => {
          const missed = missedBy(each);
          return missed ? !missed.includes(reader) : early.has(each) || withPage.has(each.instance);
        })
        .sort((a, b) => a.rank - b.rank);
    },
    afterStart() {
      atStart ??= loaded();
      loadedByRender().forEach(noteOn);
    },
    onMount: () => void (side = "browser"),
  };
}
