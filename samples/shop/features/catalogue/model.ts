import { Modulist, type ModuleWith } from "redux-modulist";
import type { ShopApi } from "../../services/api.js";
import type { Product } from "../../services/model.js";

const initialState: { products: Product[] | null } = { products: null };

export const createModel = (api: ShopApi) =>
  Modulist.model({
    initialState,
    effects: {
      browse: async (category: string, { signal }) => ({
        products: await api.products({ category }, signal),
      }),
    },
  });

export type CatalogueModule = ModuleWith<ReturnType<typeof createModel>>;
