// Edits that read a text and then write it must not overlap, or the later write drops the earlier one.
import { drive, type Pending, type Steps } from "../../common/steps.js";

const lastEdits = /* @__PURE__ */ new WeakMap<object, Pending>();

/** Runs the steps once the earlier ones for the same subject have ended. */
export function* inTurn(subject: object, steps: Steps): Steps {
  const previous = lastEdits.get(subject);
  const work = previous ? previous.then(() => drive(steps)) : drive(steps);
  const end = (): void => void (lastEdits.get(subject) === turn && lastEdits.delete(subject));
  const turn: Pending = work?.then(end, end);
  lastEdits.set(subject, turn);
  yield work;
}
