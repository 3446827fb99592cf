import { inject, Modulist, token, useActions, useModuleState } from "redux-modulist";

export interface TodoApi {
  list(): Promise<string[]>;
  save(items: string[]): Promise<void>;
  limits: { items: number; length: number };
}

export const Api = token<TodoApi>("Api");

export const Todos = inject([Api], (api) =>
  Modulist({
    name: "todos",
    model: Modulist.model({
      initialState: { items: [] as string[] },
      reducers: {
        added(state, { payload }: { payload: string }) {
          state.items.push(payload);
        },
      },
      effects: { fetchAll: async () => ({ items: await api.list() }) },
    }),
    views: function List({ Module }) {
      const { items } = useModuleState(Module);
      const { added } = useActions(Module);
      return <button onClick={() => added("milk")}>{items.length} to do</button>;
    },
  }),
);

export const offline = { list: () => Promise.reject(new Error("offline")) };

export const rejectionOf = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => Promise.reject(new Error("It did not reject.")),
    (error) => error,
  );
