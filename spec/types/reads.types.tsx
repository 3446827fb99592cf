import { expectTypeOf } from "expect-type";
import { connectModules, Modulist, useValues } from "redux-modulist";

const Cart = () =>
  Modulist({
    name: "cart",
    model: Modulist.model({ initialState: { count: 0 } }),
    selectors: (state) => ({ times: (root, factor: number) => state(root).count * factor }),
  });

// useValues gives a value for a selector of the state alone, and a function for one that takes more.
export function useCart() {
  const values = useValues(Cart());
  expectTypeOf(values.count).toEqualTypeOf<number>();
  expectTypeOf(values.times).toEqualTypeOf<(factor: number) => number>();
  // @ts-expect-error It takes the module, not its factory.
  useValues(Cart);
}

// With a function, connectModules asks the parent for that function's props too.
const Row = connectModules(({ id }: { id: string }) => ({
  props: [`row#${id}.title`, "shop.cart"],
  actions: { rename: `row#${id}.setTitle` },
}))((_props: { title: string; cart: object; rename: (title: string) => void; width: number }) => null);
export const fine = <Row id="a" width={1} />;
// @ts-expect-error The id is needed.
export const noId = <Row width={1} />;
// @ts-expect-error So is what no path gives.
export const noWidth = <Row id="a" />;
