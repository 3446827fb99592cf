import { keyed, ModulistError, type App, type FaultSource } from "redux-modulist";
import { List } from "./list/index.js";
import { UNSAVED } from "./list/stored.js";

/** A fault of a list's storage is shown in that list. Any other goes to the console. */
export function showFault(app: App, error: unknown, { module, feature }: FaultSource): void {
  const key = feature === "persist" && module?.split("#")[1];
  if (!key) return console.error(error);
  const problem = error instanceof ModulistError ? `This list could not be read. ${error.problem}` : UNSAVED;
  app.bind(keyed(List, key)).actions.setProblem(problem);
}
