import { Modulist, type ModuleWith } from "redux-modulist";
import type { ShopApi } from "../../services/api.js";
import type { Product } from "../../services/model.js";

const initialState: { found: { term: string; products: Product[] } | null } = { found: null };

export const createModel = (api: ShopApi) =>
  Modulist.model({
    initialState,
    effects: {
      // The latest call wins, so a slow answer to an earlier term never replaces a newer one.
      find: async (term: string, { signal }) => ({
        found: { term, products: await api.products({ q: term }, signal) },
      }),
    },
  });

export type SearchModule = ModuleWith<ReturnType<typeof createModel>>;
