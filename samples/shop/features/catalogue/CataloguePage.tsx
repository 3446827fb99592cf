import { Link, useSearchParams } from "react-router";
import { useValues } from "redux-modulist";
import { categories } from "../../services/model.js";
import { Loading, Notice } from "../../ui/Notice.js";
import { Page } from "../../ui/Page.js";
import { Pot } from "../../ui/Picture.js";
import { ProductGrid } from "../../ui/ProductGrid.js";
import type { CatalogueModule } from "./model.js";

export function CataloguePage({ catalogue }: { catalogue: CatalogueModule }) {
  const category = useSearchParams()[0].get("category") ?? "";
  return (
    <Page title="Stoneware for every day">
      <div className="stack">
        <section className="hero">
          <div className="stack">
            <h1>Stoneware for every day</h1>
            <p>Twelve plain shapes in five glazes, made to be used, stacked and used again.</p>
          </div>
          <svg viewBox="20 20 440 150" aria-hidden>
            <Pot shape="jug" glaze="tide" transform="translate(110 0)" />
            <Pot shape="vase" glaze="ember" transform="translate(0 0)" />
            <Pot shape="teapot" glaze="moss" transform="translate(285 18) scale(.9)" />
            <Pot shape="bowl" glaze="ochre" transform="translate(215 68) scale(.6)" />
          </svg>
        </section>
        <div className="spread">
          <h2>The collection</h2>
          <nav className="filters" aria-label="Categories">
            {["", ...categories].map((name) => (
              <Link key={name} to={name ? `/?category=${name}` : "/"} aria-current={name === category}>
                {name || "All"}
              </Link>
            ))}
          </nav>
        </div>
        <Shelves catalogue={catalogue} />
      </div>
    </Page>
  );
}

function Shelves({ catalogue }: { catalogue: CatalogueModule }) {
  const { products, effect } = useValues(catalogue);
  if (!products) return <Loading>Loading the collection…</Loading>;
  if (!products.length) return <Notice shape="jar" title="Nothing here" text="Choose another category." />;
  return <ProductGrid products={products} busy={effect("browse").status === "pending"} />;
}
