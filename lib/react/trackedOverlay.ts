import type { AppForReact } from "../app/forReact.js";
import { readPath } from "../objects.js";
import type { ModularStore } from "../store/createStore.js";
import { applyEdits } from "../store/edits.js";
import { keepLast, serverStateOf, type Overlay, type Overlays } from "./overlay.js";

/**
 * A scope sees its parents' state as the page around it does. A render may add to what the scope tracks, so that is
 * looked up at each read. There is no overlay if the page around it has neither one nor a snapshot.
 */
export function overlayOfScope(scope: AppForReact, above: Overlays): Overlay | undefined {
  if (!above.size && !scope.parent?.serverState) return undefined;
  const onServer = new Map<ModularStore, () => unknown>();
  for (let app = scope.parent; app; app = app.parent)
    onServer.set(app.store, above.get(app.store)?.getServerState ?? serverStateOf(app));

  /** Gives a function that puts into a root the tracked parts of what `rootOf` gives. */
  function tracking(rootOf: (source: ModularStore) => unknown): (root: unknown) => unknown {
    const tracked = () => [...(scope.tracked?.values() ?? [])];
    const put = keepLast((root: unknown, ...values: unknown[]) =>
      applyEdits(
        root,
        tracked().map(({ path }, at) => ({ path, value: values[at] })),
      ),
    );
    return (root) => put(root, ...tracked().map(({ source, path }) => readPath(rootOf(source), path)));
  }

  const own = serverStateOf(scope);
  const asOnServer = tracking((source) => onServer.get(source)?.());
  const isLaidOver = [...above.values()].some(({ layOver }) => layOver);
  const asSeen = (source: ModularStore): unknown => {
    const root = source.redux.getState();
    return above.get(source)?.layOver?.(root) ?? root;
  };
  return { getServerState: () => asOnServer(own()), layOver: isLaidOver ? tracking(asSeen) : undefined };
}
