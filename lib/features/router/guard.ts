import type { Params } from "react-router";
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { isThenable } from "../../common/objects.js";
import { soon } from "../../common/timers.js";
import { createReader, outcomeAt } from "../../tracking/reader.js";
import { createRoots } from "../../tracking/records.js";
import type { KindTools } from "../../types/index.js";
import { failureOf, isAnswer, OK, outcomeOf, redirectOf, type PageOutcome } from "./outcome.js";
import type { Page } from "./page.js";

/** A route's guard, for one set of params. */
export interface Guard {
  /** `OK` admits, and `undefined` waits. The route's function runs only if state that it read has changed. */
  verdictAt: (root: unknown) => PageOutcome | undefined;
}

/** Only `true` admits. A promise or a user object is truthy, and would otherwise let everyone in. */
function verdictOf(result: unknown, { owner, pattern }: Page): PageOutcome | undefined {
  if (result === undefined) return undefined;
  if (typeof result === "boolean") return result ? OK : { status: 403, error: new Error("Forbidden") };
  const outcome = outcomeOf(result);
  if (outcome !== OK) return outcome;
  const what = isThenable(result) ? "a promise" : describe(result);
  fail("BAD_DECLARATION", `The guard of "${pattern}" gave ${what}.`, {
    module: owner,
    feature: "routes",
    fix: DEV && "Return true, false, a redirect(), or undefined to wait for the state to change.",
  });
}

export function createGuard(page: Page, params: Params, report: KindTools["report"]): Guard {
  const { guard } = page.route;
  if (!guard) return { verdictAt: () => OK };
  const reader = createReader(createRoots(), (root) => {
    try {
      return verdictOf(guard(root, params), page);
    } catch (thrown) {
      // Guards run in renders, where `onError` must not dispatch.
      if (!isAnswer(thrown)) soon(() => report(thrown, { module: page.owner, feature: "routes" }));
      return redirectOf(thrown) ?? failureOf(thrown);
    }
  });
  return { verdictAt: (root) => outcomeAt(reader, root) as PageOutcome | undefined };
}
