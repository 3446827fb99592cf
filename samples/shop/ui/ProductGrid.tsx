import { Link } from "react-router";
import type { Product } from "../services/model.js";
import { counted, money } from "./format.js";
import { Picture } from "./Picture.js";

export function ProductGrid({ products, busy = false }: { products: readonly Product[]; busy?: boolean }) {
  return (
    <ul className="grid" aria-label="Products" aria-busy={busy}>
      {products.map(({ id, name, shape, glazes, price, stock }) => (
        <li key={id}>
          <Link className="tile" to={`/products/${id}`}>
            <Picture shape={shape} glaze={glazes[0]} />
            <span className="tile-name">{name}</span>
            <span className="tile-price">{money(price)}</span>
            <span className="tile-glazes" role="img" aria-label={counted(glazes.length, "glaze")}>
              {glazes.map((glaze) => (
                <span key={glaze} data-glaze={glaze} />
              ))}
            </span>
            {stock <= 3 && <span className="tag">{stock ? `Only ${stock} left` : "Sold out"}</span>}
          </Link>
        </li>
      ))}
    </ul>
  );
}
