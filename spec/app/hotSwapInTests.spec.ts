import { expect } from "chai";
import { hotSwap, Modulist } from "redux-modulist";
import { refusal } from "../module/support.js";

describe("hotSwap under a test runner", () => {
  const Cart = () => Modulist({ name: "cart" });
  /** Vitest's `import.meta.hot` has the methods, and no `data`. */
  const hot = { invalidate: () => expect.fail("Nothing is to be run again.") };

  it("does nothing with a context that has no data", () => {
    expect(hotSwap(hot, { Cart })()).to.equal(undefined);
  });

  it("still refuses wrong arguments", () => {
    refusal(() => hotSwap(hot, Cart), { code: "BAD_ARGUMENT" }, "in braces");
    refusal(() => hotSwap({ Cart }, hot), { code: "BAD_ARGUMENT" }, "in braces");
  });
});
