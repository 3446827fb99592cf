import { cards, isLineRef, isRecord, priceOf } from "../services/model.js";
import type { Account, Address, Line, Order, Product } from "../services/model.js";
import { refuse } from "./http.js";
import { products as opening } from "./products.js";

const RESTOCK = 5;

function readText(value: unknown, what: string): string {
  const text = typeof value === "string" ? value.trim() : "";
  return text && text.length <= 100 ? text : refuse(422, `Give ${what} of at most 100 characters.`);
}

function readAddress(address: unknown): Address {
  if (!isRecord(address)) refuse(422, "Give a delivery address.");
  return {
    name: readText(address.name, "a name"),
    street: readText(address.street, "a street"),
    city: readText(address.city, "a town"),
    postcode: readText(address.postcode, "a postcode"),
  };
}

/** The stock and the orders of one running shop, in memory. */
export function createWarehouse() {
  const products = structuredClone(opening);
  const orders = new Map<string, Order>();
  const triedBefore = new Set<string>();

  const productOf = (id: unknown): Product =>
    products.find((product) => product.id === id) ?? refuse(422, "We do not sell that product.");

  function readLines(refs: unknown): Line[] {
    if (!Array.isArray(refs) || !refs.length || !refs.every(isLineRef)) refuse(422, "The cart is not valid.");
    const lines = refs.map(({ id, glaze, quantity }) => ({ product: productOf(id), glaze, quantity }));
    for (const { product, glaze } of lines) {
      if (!product.glazes.includes(glaze)) refuse(422, `${product.name} does not come in ${glaze}.`);
      const wanted = lines.reduce((sum, line) => sum + (line.product === product ? line.quantity : 0), 0);
      if (wanted > product.stock) refuse(409, `${product.name}: we have only ${product.stock} left.`);
    }
    return lines;
  }

  /** Stands in for a payment provider. The flaky card fails once an order. */
  function charge(card: unknown, key: string): void {
    if (!cards.some((known) => known === card)) refuse(422, "Choose a test card.");
    if (card === "declined") refuse(402, "The card was declined. Choose another card.");
    if (card === "flaky" && !triedBefore.delete(key)) {
      triedBefore.add(key);
      refuse(503, "The payment service did not answer.");
    }
  }

  return {
    search(query: URLSearchParams): Product[] {
      const words = (query.get("q") ?? "").toLowerCase().split(/\s+/);
      return products.filter(({ id, name, category, glazes, description }) => {
        const text = [name, category, description, ...glazes].join(" ").toLowerCase();
        return (
          (query.get("id") ?? id) === id &&
          (query.get("category") || category) === category &&
          words.every((word) => text.includes(word))
        );
      });
    },
    orders: (): Order[] => [...orders.values()].reverse(),
    place({ username }: Account, body: Record<string, unknown>): Order {
      const key = readText(body.key, "an order key");
      const id = `${username}:${key}`;
      const placed = orders.get(id);
      if (placed) return { ...placed, isEarlier: true };
      const address = readAddress(body.address);
      const lines = readLines(body.lines);
      charge(body.card, id);
      for (const { product, quantity } of lines) product.stock -= quantity;
      const { total } = priceOf(lines);
      const order = {
        number: 1001 + orders.size,
        key,
        username,
        lines: structuredClone(lines),
        address,
        total,
      };
      orders.set(id, order);
      return order;
    },
    restock(id: unknown): Product {
      const product = productOf(id);
      product.stock += RESTOCK;
      return product;
    },
  };
}
