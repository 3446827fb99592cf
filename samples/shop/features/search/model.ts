import { Modulist, type ModuleWith } from "redux-modulist";
import type { ShopApi } from "../../services/api.js";
import type { Product } from "../../services/model.js";

interface SearchState {
  /** These two are in the URL. */
  term: string;
  inStock: boolean;
  /** What has been typed into the box, and not sent. It is state, so a sign-out clears it. */
  typed: string | null;
  found: { term: string; products: Product[] } | null;
}

const initialState: SearchState = { term: "", inStock: false, typed: null, found: null };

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
