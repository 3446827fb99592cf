import { Modulist, type ModuleState } from "redux-modulist";
import type { TodosState } from "./model.js";

export const selectors = Modulist.selectors((moduleState: ModuleState<TodosState>) => ({
  count: (root) => moduleState(root).items.length,
}));
