import { Modulist, hotSwap, inject, keyed } from "redux-modulist";
import { Filter } from "../filter/index.js";
import { List } from "../list/index.js";
import { Layout } from "./Layout.js";

/** Mounts the list twice. Their state is at `state["list#"].work` and `state["list#"].home`. */
export const Page = inject([Filter, keyed(List, "work"), keyed(List, "home")], (filter, work, home) =>
  Modulist({
    name: "page",
    views: { module: Layout, filter: filter.view, work: work.view, home: home.view },
  }),
);

import.meta.hot?.accept(hotSwap(import.meta.hot, { Page }));
