import { createApp, inject, Modulist, optional, own, provideValue, token } from "redux-modulist";

/** A factory of a module that holds this state. */
export const holding = (name: string, initialState: any, dependencies: any[] = []) =>
  inject(dependencies, () => Modulist({ name, model: Modulist.model({ initialState }) }));

/** Eleven instances, with every type of edge, and `Admin` to load later. */
export function createShop() {
  const Api = token("Api");
  const Storage = token("Storage");
  const Session = holding("session", { user: { name: "guest", roles: ["buyer"] } }, [Api, Storage]);
  const Catalog = holding("catalog", { products: [] }, [Api]);
  const Toasts = holding("toasts", { queue: [] });
  const Form = holding("form", { text: "" });
  const Reviews = () => Modulist({ name: "reviews", enabled: false });
  const Cart = holding("shop.cart", { lines: [{ sku: "tea", count: 2 }], coupon: null, open: false }, [
    Catalog,
    Storage,
    optional(Toasts),
  ]);
  const Search = holding("search", { query: "" }, [Catalog, own(Form)]);
  const Checkout = holding("shop.checkout", { step: 1 }, [Cart, Session]);
  const Shell = holding("shell", { theme: "light" }, [Checkout, Search, Toasts]);
  const app = createApp({
    modules: [Shell, Reviews],
    bindings: [provideValue(Api, {}), provideValue(Storage, {})],
  });
  return { app, Cart, Admin: holding("admin", { tab: "orders" }, [Session]) };
}

/** Each module depends on up to four earlier ones, drawn with a fixed seed. */
export function createDense(count: number) {
  let seed = 1;
  const modules: any[] = [];
  const pick = () => modules[(seed = (seed * 16807) % 2147483647) % modules.length];
  for (let at = 0; at < count; at++) {
    const dependencies = at ? [...new Set([pick(), pick(), pick(), pick()])] : [];
    modules.push(holding(`area${at % 10}.part${at}`, { count: at }, dependencies));
  }
  return createApp({ modules });
}
