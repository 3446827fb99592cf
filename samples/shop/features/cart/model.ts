import type { PayloadAction } from "@reduxjs/toolkit";
import { Modulist, type ModuleState, type ModuleWith } from "redux-modulist";
import { MAX_QUANTITY, type Line, type Product } from "../../services/model.js";

const initialState: { lines: Line[] } = { lines: [] };

const isSame = (a: Line, b: Line): boolean => a.product.id === b.product.id && a.glaze === b.glaze;

/** How many more of a product the cart can take. All its glazes share one stock. */
export const roomFor = (lines: readonly Line[], product: Product): number =>
  lines.reduce(
    (room, line) => (line.product.id === product.id ? room - line.quantity : room),
    Math.min(product.stock, MAX_QUANTITY),
  );

export const model = Modulist.model({
  initialState,
  reducers: {
    add({ lines }, { payload }: PayloadAction<Line>) {
      const quantity = Math.min(payload.quantity, roomFor(lines, payload.product));
      if (quantity < 1) return;
      const line = lines.find((each) => isSame(each, payload));
      if (line) line.quantity += quantity;
      else lines.push({ ...payload, quantity });
    },
    change({ lines }, { payload }: PayloadAction<Line>) {
      const line = lines.find((each) => isSame(each, payload));
      if (line) line.quantity = payload.quantity;
    },
    remove(state, { payload }: PayloadAction<Line>) {
      state.lines = state.lines.filter((line) => !isSame(line, payload));
    },
    clear: () => initialState,
  },
});

export const selectors = Modulist.selectors((moduleState: ModuleState<typeof initialState>) => ({
  count: (root) => moduleState(root).lines.reduce((sum, line) => sum + line.quantity, 0),
}));

export type CartModule = ModuleWith<typeof model | typeof selectors>;
