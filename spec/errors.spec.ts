import { expect } from "chai";
import { createApp, inject, Modulist, ModulistError, token } from "redux-modulist";
import { refusal } from "./module/support.js";

describe("ModulistError", () => {
  it("puts the code, the place, the problem, the path and the fix in its message", () => {
    const cause = new Error("inner");
    const details = { module: "cart", feature: "routes", path: ["shop", "cart"], fix: "Add one.", cause };
    const error = new ModulistError("BAD_DECLARATION", "No route.", details);
    expect(error.message).to.equal(
      '[BAD_DECLARATION] In module "cart", feature "routes": No route.\nPath: shop -> cart\nFix: Add one.',
    );
    expect(error)
      .to.be.instanceOf(Error)
      .and.deep.include({ ...details, name: "ModulistError" });
  });

  it("has the code's usual fix, and no cause, unless it is given them", () => {
    const error = new ModulistError("APP_DISPOSED", "Gone.");
    expect(error.message).to.equal("[APP_DISPOSED] Gone.\nFix: Create a new app.");
    expect(error).to.not.have.property("cause");
  });

  it("shortens a long path in the message only", () => {
    const path = Array.from({ length: 100 }, (_, at) => `m${at}`);
    const error = new ModulistError("DEPENDENCY_CYCLE", "", { path });
    expect(error.message).to.include("m19 -> ... -> m80");
    expect(error.path).to.have.length(100);
  });

  it("gains the path on its way out, and keeps its cause and the frames of the user's code", () => {
    const cause = new Error("no");
    function brokenFactory() {
      return Modulist({
        name: "cart",
        selectors: () => {
          throw cause;
        },
      });
    }
    const Shop = inject([brokenFactory], () => Modulist({ name: "shop" }));
    const error = refusal(() => createApp({ modules: [Shop] }), {
      code: "BAD_DECLARATION",
      module: "cart",
      feature: "selectors",
      path: ["modules[0]", "shop", "cart"],
      cause,
    });
    expect(error.stack).to.include(error.message).and.include("brokenFactory");
  });

  it("describes any value without calling its methods", () => {
    const texts = [
      [Object.create(null), "an object"],
      [[], "an array"],
      [null, "null"],
      [7n, "7"],
    ];
    for (const [value, text] of texts) refusal(() => token(value), { code: "BAD_ARGUMENT" }, `got ${text}.`);
    refusal(() => Modulist(() => ({})), { code: "BAD_ARGUMENT" }, "got a function.");
  });
});
