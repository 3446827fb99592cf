import { currentApp, effect, inject, Modulist } from "redux-modulist";
import { Api } from "../../../services/api.js";
import type { Order, Product } from "../../../services/model.js";
import { Notices } from "../../notices/index.js";
import { Overview } from "./Overview.js";

const initialState: { products: Product[]; orders: Order[] } = { products: [], orders: [] };

const Dashboard = inject([Api, Notices, currentApp], (api, notices, app) =>
  Modulist({
    name: "dashboard",
    retain: false,
    model: Modulist.model({
      initialState,
      effects: {
        async fetch(_: void, { signal }) {
          const [products, orders] = await Promise.all([api.products({}, signal), api.allOrders(signal)]);
          return { products, orders };
        },
        // Each press is sent at once, and with no signal, so leaving the page drops none.
        restock: effect(
          async (id: string) => {
            const { stock } = await api.restock(id).catch((error: unknown) => {
              // The effect's own `dispatch` ends with the page, and the admin may have left it.
              app.store.dispatch(notices.actions.warn(`A restock of ${id} was not confirmed.`));
              throw error;
            });
            return (state: typeof initialState) => {
              // Answers come in any order, and the highest is the newest.
              for (const each of state.products) if (each.id === id) each.stock = Math.max(each.stock, stock);
            };
          },
          { overlap: "all", key: (id) => id },
        ),
      },
    }),
    selectors: (moduleState) => ({
      revenue: (root) => moduleState(root).orders.reduce((sum, { total }) => sum + total, 0),
    }),
    views: Overview,
    lifecycle: (Module) => ({
      init: ({ dispatch, hydrated }) => hydrated || dispatch(Module.actions.fetch()),
    }),
  }),
);

export default Dashboard;
