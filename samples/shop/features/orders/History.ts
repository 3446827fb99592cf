import { inject, Modulist } from "redux-modulist";
import { Api } from "../../services/api.js";
import type { Order } from "../../services/model.js";
import { OrderList } from "./OrderList.js";

const initialState: { orders: Order[] } = { orders: [] };

/** Loaded only while its page is open. It retains nothing, so each visit fetches afresh. */
export const History = inject([Api], (api) =>
  Modulist({
    name: "history",
    retain: false,
    model: Modulist.model({
      initialState,
      effects: { fetch: async (_: void, { signal }) => ({ orders: await api.orders(signal) }) },
    }),
    views: OrderList,
    lifecycle: (Module) => ({
      init: ({ dispatch, hydrated }) => hydrated || dispatch(Module.actions.fetch()),
    }),
  }),
);
