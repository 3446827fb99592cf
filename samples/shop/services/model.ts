// What the server and the browser say to each other. Prices are in cents.

export const glazes = ["chalk", "moss", "tide", "ember", "ochre"] as const;
export type Glaze = (typeof glazes)[number];

export const categories = ["Drink", "Table", "Home"] as const;
export type Category = (typeof categories)[number];

export type Shape =
  | "mug"
  | "cup"
  | "teapot"
  | "beaker"
  | "bowl"
  | "stand"
  | "jug"
  | "jar"
  | "vase"
  | "bottle"
  | "planter"
  | "candle";

export interface Product {
  id: string;
  name: string;
  category: Category;
  shape: Shape;
  /** The first is the one that the catalogue shows. */
  glazes: [Glaze, ...Glaze[]];
  price: number;
  stock: number;
  size: string;
  description: string;
  /** The id of a product that goes with this one. */
  companion: string;
}

/** Some pieces of one product in one glaze. */
export interface Line {
  product: Product;
  glaze: Glaze;
  quantity: number;
}

/** A line as it is stored and sent: the price is the server's to know. */
export interface LineRef {
  id: string;
  glaze: Glaze;
  quantity: number;
}

export interface Credentials {
  username: string;
  password: string;
}

export interface Account {
  username: string;
  label: string;
  role: "customer" | "admin";
}

export interface Address {
  name: string;
  street: string;
  city: string;
  postcode: string;
}

export const cards = ["approved", "flaky", "declined"] as const;
export type Card = (typeof cards)[number];

export interface OrderRequest {
  /** The same for every attempt at one order, so that a retry cannot place it twice. */
  key: string;
  lines: LineRef[];
  address: Address;
  card: Card;
}

export interface Order {
  number: number;
  key: string;
  username: string;
  lines: Line[];
  address: Address;
  total: number;
  /** An earlier attempt placed the order, and its answer was lost. */
  isEarlier?: boolean;
}

export const MAX_QUANTITY = 9;
export const FREE_DELIVERY = 100_00;

export function priceOf(lines: readonly Line[]) {
  const subtotal = lines.reduce((sum, { product, quantity }) => sum + product.price * quantity, 0);
  const delivery = subtotal === 0 || subtotal >= FREE_DELIVERY ? 0 : 6_00;
  return { subtotal, delivery, total: subtotal + delivery };
}

export const refOf = ({ product, glaze, quantity }: Line): LineRef => ({ id: product.id, glaze, quantity });

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isLineRef = (value: unknown): value is LineRef =>
  isRecord(value) &&
  typeof value.id === "string" &&
  glazes.some((glaze) => glaze === value.glaze) &&
  typeof value.quantity === "number" &&
  Number.isInteger(value.quantity) &&
  value.quantity >= 1 &&
  value.quantity <= MAX_QUANTITY;
