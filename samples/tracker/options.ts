import type { AppOptions } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { Pages } from "./pages/index.js";

/** Apart from main.tsx, so that `checkApp` can take them too. */
export const options = {
  modules: [Pages],
  features: [persist.with({ prefix: "tracker" })],
} satisfies AppOptions;
