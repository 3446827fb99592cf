import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleWith } from "redux-modulist";
import type { Product } from "../../services/model.js";

const initialState: { products: Product[] } = { products: [] };

export const model = Modulist.model({
  initialState,
  reducers: {
    toggle({ products }, { payload }: PayloadAction<Product>) {
      const others = products.filter(({ id }) => id !== payload.id);
      return { products: others.length < products.length ? others : [...products, payload] };
    },
  },
});

export type WishlistModule = ModuleWith<typeof model>;
