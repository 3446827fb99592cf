import { reactInterfaces, type AppForReact } from "../app/forReact.js";
import { describe, fail } from "../common/errors.js";

export const internalsOf = (app: unknown, taker: string): AppForReact =>
  reactInterfaces.get(app as object) ??
  fail("BAD_ARGUMENT", `${taker} takes the app that createApp returned, got ${describe(app)}.`);
