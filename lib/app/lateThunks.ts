// A reset cannot end an async thunk: it belongs to no module, and may be the very one that signs a user out or in.
// A production build has none of this.
import { isAction, type Middleware } from "redux";
import { read, readPath } from "../common/objects.js";
import { after, soon } from "../common/timers.js";
import { warnOnce } from "../common/warn.js";
import type { ModularStore } from "../store/createStore.js";
import type { Edit } from "../store/edits.js";
import { editsIn, OWN_ACTION } from "../store/tree.js";
import type { Undo } from "../types/index.js";

interface Request {
  /** The removals of the resets that it has outlived. */
  outlived: Edit[];
  /** A reset that comes with its first step is probably its own. So is one that comes with its last. */
  hasWaited: boolean;
}

/** Warns when a thunk from before a reset brings data into the state that was reset. */
export function watchLateThunks(store: ModularStore): Undo {
  const requests = new Map<unknown, Request>();

  function noteReset(edits: Edit[]): void {
    const earlier = [...requests.values()].filter(({ hasWaited }) => hasWaited);
    if (earlier.length)
      after(0, () => earlier.forEach((each) => (each.outlived = each.outlived.concat(edits))));
  }

  const watch: Middleware = () => (next) => (action) => {
    if (!isAction(action)) return next(action);
    if (action.type === `${OWN_ACTION}reset`) noteReset(editsIn(action) ?? []);
    const meta = read(action, "meta");
    const [id, status] = [read(meta, "requestId"), read(meta, "requestStatus")];
    if (status === "pending") {
      const request: Request = { outlived: [], hasWaited: false };
      requests.set(id, request);
      soon(() => (request.hasWaited = true));
      return next(action);
    }
    const outlived = requests.get(id)?.outlived;
    if (status) requests.delete(id);
    if (!outlived?.length || status !== "fulfilled" || read(action, "payload") === undefined)
      return next(action);

    const before = store.peek();
    const result = next(action);
    if (outlived.some(({ path }) => readPath(before, path) !== readPath(store.peek(), path))) {
      warnOnce(`"${action.type}" has put the result of a request from before a reset into the new state.`, {
        fix: "Call abort() on the thunk's promise before the reset, or make the thunk an effect, which a reset ends.",
      });
    }
    return result;
  };
  return store.use(watch, true);
}
