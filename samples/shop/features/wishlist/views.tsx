import { useActions, useValues } from "redux-modulist";
import type { Product } from "../../services/model.js";
import { Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { ProductGrid } from "../../ui/ProductGrid.js";
import type { WishlistModule } from "./model.js";

export function SaveButton({ wishlist, product }: { wishlist: WishlistModule; product: Product }) {
  const isSaved = useValues(wishlist).products.some(({ id }) => id === product.id);
  const { toggle } = useActions(wishlist);
  return (
    <button className="button quiet save" aria-pressed={isSaved} onClick={() => toggle(product)}>
      <svg viewBox="0 0 20 20" aria-hidden>
        <path d="M10 17C4 13 2 10 2 7a4 4 0 0 1 8-1 4 4 0 0 1 8 1c0 3-2 6-8 10z" />
      </svg>
      Save
    </button>
  );
}

export function WishlistPage({ wishlist }: { wishlist: WishlistModule }) {
  const { products } = useValues(wishlist);
  return (
    <Page title="Saved">
      {products.length ? (
        <div className="stack">
          <h1>Saved during this visit</h1>
          <ProductGrid products={products} />
        </div>
      ) : (
        <Notice
          heading="h1"
          shape="vase"
          title="Nothing saved yet"
          text="Press Save on a product to keep it here during this visit."
        />
      )}
    </Page>
  );
}
