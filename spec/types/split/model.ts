import { Modulist } from "../api.js";

export interface TodosState {
  items: string[];
}

const initialState: TodosState = { items: [] };

export const model = Modulist.model({ initialState, effects: { load: () => ({ items: ["a"] }) } });
