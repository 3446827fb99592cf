import { priceOf, type Line } from "../services/model.js";
import { capitalised, money } from "./format.js";
import { Picture } from "./Picture.js";

export function Totals({ lines }: { lines: readonly Line[] }) {
  const { subtotal, delivery, total } = priceOf(lines);
  return (
    <dl className="totals">
      <dt>Subtotal</dt>
      <dd>{money(subtotal)}</dd>
      <dt>Delivery</dt>
      <dd>{delivery ? money(delivery) : "Free"}</dd>
      <dt>Total</dt>
      <dd>{money(total)}</dd>
    </dl>
  );
}

/** Lines that can no longer be changed. */
export function LineList({ lines }: { lines: readonly Line[] }) {
  return (
    <ul className="line-list">
      {lines.map(({ product, glaze, quantity }) => (
        <li key={`${product.id} ${glaze}`}>
          <Picture shape={product.shape} glaze={glaze} />
          <span>
            {product.name}
            <small>{`${capitalised(glaze)} × ${quantity}`}</small>
          </span>
          <span>{money(product.price * quantity)}</span>
        </li>
      ))}
    </ul>
  );
}
