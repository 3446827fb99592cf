import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, createApp, inject, provideValue, token } from "redux-modulist";

const Prices = token<Record<string, number>>("Prices");

const Cart = () =>
  Modulist({
    name: "cart",
    model: Modulist.model({
      initialState: { items: ["tea"] },
      reducers: {
        add(state, { payload }: PayloadAction<string>) {
          state.items.push(payload);
        },
      },
    }),
  });

// The types of `cart` and `prices` come from the references.
const Checkout = inject([Cart, Prices], (cart, prices) =>
  Modulist({
    name: "checkout",
    selectors: () => ({
      total: (root) => cart.selectors.items(root).reduce((sum, item) => sum + (prices[item] ?? 0), 0),
    }),
  }),
);

const app = createApp({ modules: [Checkout], bindings: [provideValue(Prices, { tea: 3, cake: 4 })] });
await app.start();

app.bind(Cart).actions.add("cake");
console.log(app.store.getState()); // { cart: { items: [ 'tea', 'cake' ] } }
console.log(app.bind(Checkout).values.total); // 7
