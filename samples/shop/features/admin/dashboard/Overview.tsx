import { useActions, useValues, type InstanceOf } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";
import type { Product } from "../../../services/model.js";
import { money } from "../../../ui/format.js";
import { Picture } from "../../../ui/Picture.js";
import type Dashboard from "./dashboard.js";

interface Props {
  Module: InstanceOf<typeof Dashboard>;
}

export function Overview({ Module }: Props) {
  const { products, orders, revenue } = useValues(Module);
  const figures = {
    Orders: orders.length,
    Revenue: money(revenue),
    "Sold out": products.filter(({ stock }) => !stock).length,
  };

  return (
    <>
      <dl className="figures">
        {Object.entries(figures).map(([name, value]) => (
          <div key={name} className="card">
            <dt className="muted">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <section className="card stack">
        <h2>Stock</h2>
        <ul className="stock" aria-label="Stock">
          {products.map((product) => (
            <StockRow key={product.id} Module={Module} product={product} />
          ))}
        </ul>
      </section>
      <section className="stack">
        <h2>Modules in this page</h2>
        <Inspector height={620} />
      </section>
    </>
  );
}

function StockRow({ Module, product: { id, name, shape, glazes, stock } }: Props & { product: Product }) {
  const { status } = useValues(Module).effect("restock", id);
  const { restock } = useActions(Module);
  return (
    <li aria-busy={status === "pending"}>
      <Picture shape={shape} glaze={glazes[0]} />
      <p>
        {name}
        <small aria-live="polite">{stock ? `${stock} in stock` : "Sold out"}</small>
      </p>
      <button className="button quiet small" aria-label={`Restock ${name}`} onClick={() => void restock(id)}>
        Restock
      </button>
    </li>
  );
}
