import { DEV } from "../../common/development.js";
import type { AppOptions, ChildOptions } from "../../types/index.js";

/** A child app has its parent's kinds, bindings, container and error handler, unless it brings its own. */
export const inherit = (above: AppOptions, own: ChildOptions): ChildOptions & AppOptions => ({
  devTools: false,
  ...own,
  parent: above.parent,
  ...(DEV && { hot: own.hot ?? above.hot }),
  onError: own.onError ?? above.onError,
  features: [...(above.features ?? []), ...(own.features ?? [])],
  bindings: [...(above.bindings ?? []), ...(own.bindings ?? [])],
});
