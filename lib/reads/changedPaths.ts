import { reactInterfaces } from "../app/forReact.js";
import type { ChangedPaths } from "../features/reads/places.js";

/** Only an app's own store has this, and neither an overlay nor a plain store. */
export const changedPathsOf = (store: object): ChangedPaths | undefined =>
  reactInterfaces.get(store)?.store.changedPaths;
