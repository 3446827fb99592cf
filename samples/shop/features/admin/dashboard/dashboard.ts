import { effect, inject, Modulist } from "redux-modulist";
import { Api } from "../../../services/api.js";
import type { Order, Product } from "../../../services/model.js";
import { Overview } from "./Overview.js";

const initialState: { products: Product[]; orders: Order[] } = { products: [], orders: [] };

const Dashboard = inject([Api], (api) =>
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
        // Calls for one product take turns, so its last answer has the newest stock. Other products do not wait.
        restock: effect(
          async (id: string) => {
            const product = await api.restock(id);
            return (state: typeof initialState) => {
              state.products = state.products.map((each) => (each.id === id ? product : each));
            };
          },
          { overlap: "queue", key: (id) => id },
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
