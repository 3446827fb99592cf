import { useActions, useValues } from "redux-modulist";
import { counted } from "../../ui/format.js";
import { Loading, Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { ProductGrid } from "../../ui/ProductGrid.js";
import type { SearchModule } from "./model.js";

export function SearchPage({ search }: { search: SearchModule }) {
  const { term, inStock } = useValues(search);
  const { setInStock } = useActions(search);
  const title = term ? `Results for “${term}”` : "All products";
  return (
    <Page title={title}>
      <div className="stack">
        <h1>{title}</h1>
        <label>
          <input type="checkbox" checked={inStock} onChange={({ target }) => setInStock(target.checked)} /> In
          stock only
        </label>
        <Results search={search} />
      </div>
    </Page>
  );
}

function Results({ search }: { search: SearchModule }) {
  const { found, term, inStock } = useValues(search);
  if (found?.term !== term) return <Loading>Searching…</Loading>;
  const products = found.products.filter(({ stock }) => stock || !inStock);
  return (
    <>
      <p className="muted" role="status">
        {counted(products.length, "product")}
      </p>
      {products.length ? (
        <ProductGrid products={products} />
      ) : (
        <Notice
          shape="bowl"
          title="Nothing matches"
          text="Try a shape, such as mug, or a glaze, such as moss."
        />
      )}
    </>
  );
}
