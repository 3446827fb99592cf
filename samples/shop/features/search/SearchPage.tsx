import { useSelector } from "react-redux";
import { useSearchParams } from "react-router";
import { counted } from "../../ui/format.js";
import { Loading, Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { ProductGrid } from "../../ui/ProductGrid.js";
import type { SearchModule } from "./model.js";

export function SearchPage({ search }: { search: SearchModule }) {
  const term = useSearchParams()[0].get("q") ?? "";
  const title = term ? `Results for “${term}”` : "All products";
  return (
    <Page title={title}>
      <div className="stack">
        <h1>{title}</h1>
        <Results search={search} term={term} />
      </div>
    </Page>
  );
}

function Results({ search, term }: { search: SearchModule; term: string }) {
  const found = useSelector(search.selectors.found);
  if (found?.term !== term) return <Loading>Searching…</Loading>;
  return (
    <>
      <p className="muted" role="status">
        {counted(found.products.length, "product")}
      </p>
      {found.products.length ? (
        <ProductGrid products={found.products} />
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
