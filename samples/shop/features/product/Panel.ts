import { inject, instanceKey, Modulist } from "redux-modulist";
import { Api } from "../../services/api.js";
import type { Glaze, Product } from "../../services/model.js";
import { Companion, Details } from "./views.js";

interface PanelState {
  /** Null until it is fetched, and for an id that the shop does not sell. */
  product: Product | null;
  glaze: Glaze;
  quantity: number;
}

const initialState: PanelState = { product: null, glaze: "chalk", quantity: 1 };

/** One product and what the customer has chosen for it. `keyed(Panel, id)` is the instance for one product. */
export const Panel = inject([instanceKey, Api], (id, api) =>
  Modulist({
    name: "panel",
    model: Modulist.model({
      initialState,
      effects: {
        async fetch(_: void, { signal }) {
          const [product] = await api.products({ id }, signal);
          return product && { product, glaze: product.glazes[0] };
        },
      },
    }),
    views: { module: Details, Companion },
    lifecycle: (Module) => ({
      init: ({ dispatch, hydrated }) => hydrated || dispatch(Module.actions.fetch()),
    }),
  }),
);
