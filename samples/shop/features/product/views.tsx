import type { ReactNode } from "react";
import { Link } from "react-router";
import { Slot, useActions, useValues, type InstanceOf } from "redux-modulist";
import { MAX_QUANTITY } from "../../services/model.js";
import { capitalised, money } from "../../ui/format.js";
import { NotFound, Page } from "../../ui/Page.js";
import { Picture } from "../../ui/Picture.js";
import { Stepper } from "../../ui/Stepper.js";
import type { Panel } from "./Panel.js";

interface Props {
  Module: InstanceOf<typeof Panel>;
}

export function Details({ Module, companion }: Props & { companion: (id: string) => ReactNode }) {
  const { product, glaze, quantity } = useValues(Module);
  const { setQuantity } = useActions(Module);
  if (!product) return <NotFound />;
  const { name, category, size, stock } = product;
  return (
    <Page title={name}>
      <article className="product" aria-label={name}>
        <Picture shape={product.shape} glaze={glaze} label={`${name} in ${glaze}`} />
        <div className="stack">
          <p className="muted">{`${category} · ${size}`}</p>
          <h1>{name}</h1>
          <p className="product-price">{money(product.price)}</p>
          <p>{product.description}</p>
          <Glazes Module={Module} />
          <div className="product-actions">
            {stock > 0 && (
              <Stepper
                label="Quantity"
                value={quantity}
                max={Math.min(stock, MAX_QUANTITY)}
                onChange={setQuantity}
              />
            )}
            <Slot name="product.*.action" line={{ product, glaze, quantity }} />
          </div>
          <small>{stock ? `${stock} in stock` : "Back after the next firing"}</small>
        </div>
      </article>
      <div className="product-more">
        {companion(product.companion)}
        <Slot name="product.*.section" line={{ product, glaze, quantity }} />
      </div>
    </Page>
  );
}

/** A second instance on the same page, with a choice of its own. */
export function Companion({ Module }: Props) {
  const { product, glaze, quantity } = useValues(Module);
  if (!product) return null;
  return (
    <section className="card stack" aria-label="Goes well with">
      <h2>Goes well with</h2>
      <div className="companion">
        <Picture shape={product.shape} glaze={glaze} />
        <div className="stack">
          <p className="spread">
            <Link to={`/products/${product.id}`}>{product.name}</Link>
            {money(product.price)}
          </p>
          <Glazes Module={Module} />
        </div>
      </div>
      <div className="product-actions">
        <Slot name="product.*.action" line={{ product, glaze, quantity }} />
      </div>
    </section>
  );
}

function Glazes({ Module }: Props) {
  const { product, glaze: chosen } = useValues(Module);
  const { setGlaze } = useActions(Module);
  return (
    <fieldset className="glazes">
      <legend>{`Glaze: ${capitalised(chosen)}`}</legend>
      {product?.glazes.map((glaze) => (
        <input
          key={glaze}
          type="radio"
          name={Module.instance}
          aria-label={capitalised(glaze)}
          data-glaze={glaze}
          checked={glaze === chosen}
          onChange={() => setGlaze(glaze)}
        />
      ))}
    </fieldset>
  );
}
