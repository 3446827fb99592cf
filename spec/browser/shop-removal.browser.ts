import { expect } from "chai";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { copyShop, runShop } from "../samples/shop/support.js";
import { useBrowser } from "../support/browser.js";

describe("the shop, with a feature's folder and its one line deleted", () => {
  const browser = useBrowser();

  /** Builds and serves a copy without these features, and opens a product page as an admin. */
  async function without(features: string[], check: (page: Page) => Promise<void>) {
    const { folder, remove } = copyShop();
    const list = join(folder, "features/index.ts");
    let shop;
    try {
      for (const feature of features) {
        const lines = readFileSync(list, "utf8").split("\n");
        const kept = lines.filter((line) => !line.includes(`"./${feature}/`));
        expect(kept).to.have.length(lines.length - 1);
        writeFileSync(list, kept.join("\n"));
        rmSync(join(folder, "features", feature), { recursive: true });
      }
      shop = await runShop(join(folder, "serve.js"));
      const { page } = await browser.open(undefined, { baseURL: shop.origin });
      await page.request.post("/api/session", { data: { username: "admin", password: "demo" } });
      await page.goto("/products/morning-mug", { waitUntil: "networkidle" });
      await page.getByRole("button", { name: "Add to cart" }).first().click();
      await page.getByRole("link", { name: "Cart, 1 item" }).click();
      await page.getByRole("heading", { name: "Summary" }).waitFor();
      await check(page);
    } finally {
      await shop?.stop();
      remove();
    }
  }

  const navigation = (page: Page) =>
    page.getByRole("navigation", { name: "Main" }).getByRole("link").allTextContents();

  it("builds and runs without search, and all else stays", () =>
    without(["search"], async (page) => {
      expect(await page.getByRole("searchbox").count()).to.equal(0);
      expect((await page.request.get("/search")).status()).to.equal(404);
      expect(await navigation(page)).to.eql(["Shop", "Saved", "About", "Admin"]);
      expect(await page.getByRole("link", { name: "Go to checkout" }).count()).to.equal(1);
    }));

  it("builds and runs without any of the other leaf features", () =>
    without(["about", "admin", "catalogue", "checkout", "orders", "plugins", "wishlist"], async (page) => {
      expect(await navigation(page)).to.eql([]);
      expect(await page.getByRole("link", { name: "Go to checkout" }).count()).to.equal(0);
      for (const path of ["/", "/about", "/admin", "/checkout", "/orders", "/saved"]) {
        expect((await page.request.get(path)).status(), path).to.equal(404);
      }
    }));
});
