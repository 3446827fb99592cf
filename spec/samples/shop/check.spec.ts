import { expect } from "chai";
import { keyed, provideValue } from "redux-modulist";
import { checkApp } from "redux-modulist/testing";
import * as features from "../../../samples/shop/features/index.js";
import { Panel } from "../../../samples/shop/features/product/Panel.js";
import { Api, createApi } from "../../../samples/shop/services/api.js";
import { Settings } from "../../../samples/shop/services/settings.js";

describe("the shop's graph", () => {
  it("is whole, with its lazy and keyed modules", async () => {
    const bindings = [
      provideValue(Api, createApi("")),
      provideValue(Settings, { flags: ["wishlist"], plugins: [] }),
    ];
    const { instances } = await checkApp(
      { modules: Object.values(features), bindings },
      { also: [keyed(Panel, "water-jug")], boundaries: { shell: ["notices"], session: [] } },
    );
    expect(instances.map(({ label }) => label)).to.include.members(["dashboard", "panel#water-jug"]);
  });
});
