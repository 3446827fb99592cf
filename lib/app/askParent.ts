import type { AskParent } from "../container/plan.js";
import type { AppOptions } from "../types/index.js";

/** What is not bound in an app may come from the user's own container, if it is a token, or else from a parent app. */
export const createAskParent =
  (container: AppOptions["parent"], askApp: AskParent | undefined): AskParent =>
  (registration, key, isOwn) => {
    const { ref, factory } = registration;
    if (ref.$ref === "token") {
      if (ref.fill) return undefined;
      // The container is asked, not made a parent of ours: its singletons would capture our overrides.
      if (!factory && container?.isBound(ref.id)) return { get: () => container.get(ref.id) };
    }
    return askApp?.(registration, key, isOwn);
  };
