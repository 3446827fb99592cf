import { createSelector, type Action, type PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleState, type ModuleWith } from "redux-modulist";
import type { ShopApi } from "../../services/api.js";
import { MAX_QUANTITY, refOf, type Line, type LineRef, type Product } from "../../services/model.js";

/** The customer's choices, and what the shop last said about their products. */
const initialState: { refs: LineRef[]; products: Product[] } = { refs: [], products: [] };
type CartState = typeof initialState;

const isFor = (ref: LineRef, { product, glaze }: Line): boolean =>
  ref.id === product.id && ref.glaze === glaze;

function linesOf({ refs, products }: CartState): Line[] {
  return refs.flatMap(({ id, glaze, quantity }) => {
    const product = products.find((each) => each.id === id && each.glazes.includes(glaze));
    return product ? { product, glaze, quantity } : [];
  });
}

/** How many more of a product the cart can take. All its glazes share one stock. */
export const roomFor = (lines: readonly Line[], product: Product): number =>
  lines.reduce(
    (room, line) => (line.product.id === product.id ? room - line.quantity : room),
    Math.min(product.stock, MAX_QUANTITY),
  );

/** Gives the number of pieces that there was room for. */
function addLine(state: CartState, line: Line): number {
  const quantity = Math.min(line.quantity, roomFor(linesOf(state), line.product));
  if (quantity < 1) return 0;
  state.products = [...state.products.filter(({ id }) => id !== line.product.id), line.product];
  const ref = state.refs.find((each) => isFor(each, line));
  if (ref) ref.quantity += quantity;
  else state.refs.push(refOf({ ...line, quantity }));
  return quantity;
}

/** The cart at today's prices with what is still sold and in stock, and a sentence for each line that has shrunk. */
function refill(refs: LineRef[], products: Product[]): { cart: CartState; losses: string[] } {
  const cart: CartState = { refs: [], products: [] };
  const losses = refs.flatMap((ref) => {
    const [line] = linesOf({ refs: [ref], products });
    if (!line) return "An item is no longer sold, and has left your cart.";
    const kept = addLine(cart, line);
    const name = `${line.product.name} in ${line.glaze}`;
    if (kept === line.quantity) return [];
    return kept
      ? `${name}: your cart has ${kept} in place of ${line.quantity}, which is all that we can send.`
      : `${name} has sold out, and has left your cart.`;
  });
  return { cart, losses };
}

export const createModel = (api: ShopApi, warn: (text: string) => Action) =>
  Modulist.model({
    initialState,
    reducers: {
      add: (state, { payload }: PayloadAction<Line>) => void addLine(state, payload),
      change({ refs }, { payload }: PayloadAction<Line>) {
        const ref = refs.find((each) => isFor(each, payload));
        if (ref) ref.quantity = payload.quantity;
      },
      remove(state, { payload }: PayloadAction<Line>) {
        state.refs = state.refs.filter((ref) => !isFor(ref, payload));
      },
      /** Takes out what an order holds. What was added during the payment stays. */
      deduct(state, { payload: ordered }: PayloadAction<Line[]>) {
        for (const ref of state.refs) ref.quantity -= ordered.find((line) => isFor(ref, line))?.quantity ?? 0;
        state.refs = state.refs.filter(({ quantity }) => quantity > 0);
      },
    },
    effects: {
      async reprice(_: void, context) {
        const products = await api.products({}, context.signal);
        const { cart, losses } = refill(context.state.refs, products);
        for (const loss of losses) context.dispatch(warn(loss));
        return cart;
      },
    },
  });

export const selectors = Modulist.selectors((moduleState: ModuleState<CartState>) => {
  const lines = createSelector([moduleState], linesOf);
  return {
    lines,
    count: (root) => lines(root).reduce((sum, line) => sum + line.quantity, 0),
    /** How many choices came from storage, and have no product yet. */
    unpriced: (root) => moduleState(root).refs.length - lines(root).length,
  };
});

export type CartModule = ModuleWith<ReturnType<typeof createModel> | typeof selectors>;
