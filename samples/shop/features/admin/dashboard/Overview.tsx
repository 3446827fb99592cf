import { useSelector } from "react-redux";
import { useActions, useModuleState, type InstanceOf } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";
import { money } from "../../../ui/format.js";
import { Picture } from "../../../ui/Picture.js";
import type Dashboard from "./dashboard.js";

export function Overview({ Module }: { Module: InstanceOf<typeof Dashboard> }) {
  const { products, orders } = useModuleState(Module);
  const revenue = useSelector(Module.selectors.revenue);
  const { error } = useSelector((state) => Module.selectors.effect(state, "restock"));
  const { restock } = useActions(Module);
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
        {error && (
          <p className="problem" role="alert">
            {error.message}
          </p>
        )}
        <ul className="stock" aria-label="Stock">
          {products.map(({ id, name, shape, glazes, stock }) => (
            <li key={id}>
              <Picture shape={shape} glaze={glazes[0]} />
              <p>
                {name}
                <small aria-live="polite">{stock ? `${stock} in stock` : "Sold out"}</small>
              </p>
              <button
                className="button quiet small"
                aria-label={`Restock ${name}`}
                onClick={() => void restock(id)}
              >
                Restock
              </button>
            </li>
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
