import type { UnknownAction } from "redux";
import type { AppForReact } from "../../app/forReact.js";
import { read } from "../../common/objects.js";
import { applyEdits } from "../../store/edits.js";
import { editsIn, OWN_ACTION } from "../../store/tree.js";
import type { Snapshot } from "../../types/index.js";

/** What snapshots and resets have done to an app's state since its first `<Hydrate>`. Times count resets. */
export interface History {
  /** At each place, what the last snapshot gave. */
  given: unknown;
  now: number;
  /** When each snapshot was first shown. */
  shownAt: WeakMap<Snapshot, number>;
  wasReset: (path: readonly string[], since: number) => boolean;
}

const byApp = /* @__PURE__ */ new WeakMap<AppForReact, History>();

export function historyOf(app: AppForReact): History {
  const known = byApp.get(app);
  if (known) return known;

  const resetAt = new Map<string, number>();
  const history: History = {
    given: undefined,
    now: 0,
    shownAt: new WeakMap(),
    wasReset(path, since) {
      for (let depth = 0; since < history.now && depth <= path.length; depth++)
        if ((resetAt.get(JSON.stringify(path.slice(0, depth))) ?? 0) > since) return true;
      return false;
    },
  };
  // It lasts as long as the app, since the visitor may come back to any page.
  app.store.use(() => (next) => (action) => {
    const result = next(action);
    const type = read(action, "type");
    if (type === `${OWN_ACTION}hydrate`)
      history.given = applyEdits(history.given, editsIn(action as UnknownAction) ?? []);
    if (type === `${OWN_ACTION}reset`) {
      history.now++;
      for (const { path } of editsIn(action as UnknownAction) ?? [])
        resetAt.set(JSON.stringify(path), history.now);
    }
    return result;
  });
  byApp.set(app, history);
  return history;
}
