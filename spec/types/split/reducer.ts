import { Modulist, type ModuleWith } from "redux-modulist";
import type { actions } from "./actions.js";
import type { TodosState } from "./model.js";

export const reducer = Modulist.reducer(
  (state: TodosState = { items: [] }, action, Module: ModuleWith<typeof actions>) =>
    Module.actions.add.match(action) ? { items: [...state.items, action.payload] } : state,
  (Module) => [Module.actions.add],
);
