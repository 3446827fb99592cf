import { createSelector, type PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleState, type ModuleWith } from "redux-modulist";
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

function addLine(state: CartState, line: Line): void {
  const quantity = Math.min(line.quantity, roomFor(linesOf(state), line.product));
  if (quantity < 1) return;
  state.products = [...state.products.filter(({ id }) => id !== line.product.id), line.product];
  const ref = state.refs.find((each) => isFor(each, line));
  if (ref) ref.quantity += quantity;
  else state.refs.push(refOf({ ...line, quantity }));
}

export const model = Modulist.model({
  initialState,
  reducers: {
    add: (state, { payload }: PayloadAction<Line>) => addLine(state, payload),
    change({ refs }, { payload }: PayloadAction<Line>) {
      const ref = refs.find((each) => isFor(each, payload));
      if (ref) ref.quantity = payload.quantity;
    },
    remove(state, { payload }: PayloadAction<Line>) {
      state.refs = state.refs.filter((ref) => !isFor(ref, payload));
    },
    /** Fills the cart anew at today's prices, with what is still sold and in stock. */
    refill(state, { payload: products }: PayloadAction<Product[]>) {
      const lines = linesOf({ refs: state.refs, products });
      state.refs = [];
      for (const line of lines) addLine(state, line);
    },
    clear: () => initialState,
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

export type CartModule = ModuleWith<typeof model | typeof selectors>;
