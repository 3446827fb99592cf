import { Modulist } from "redux-modulist";

export interface TodosState {
  items: string[];
}

const initialState: TodosState = { items: [] };

export const model = Modulist.model({ initialState, effects: { load: () => ({ items: ["a"] }) } });
