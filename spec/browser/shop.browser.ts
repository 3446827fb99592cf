import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page, Route } from "playwright-core";
import released from "../fixtures/samples.v1.json" with { type: "json" };
import { address, copyShop, markup, runShop } from "../samples/shop/support.js";
import { useBrowser } from "../support/browser.js";

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const link = (page: Page, name: string | RegExp) => page.getByRole("link", { name, exact: true });
const heading = (page: Page, name: string | RegExp) => page.getByRole("heading", { name, exact: true });
const navigation = (page: Page) =>
  page.getByRole("navigation", { name: "Main" }).getByRole("link").allTextContents();
const shelf = (page: Page) => page.getByRole("list", { name: "Products" }).getByRole("listitem");
const storedCart = (page: Page) => page.evaluate(() => JSON.parse(localStorage.getItem("shop#cart")!)?.state);

/** React marks the nodes that it has hydrated. */
const hydrated = (page: Page) =>
  page.waitForFunction(() =>
    [...document.querySelectorAll("#root button")].every((node) =>
      Object.keys(node).some((key) => key.startsWith("__reactProps")),
    ),
  );

/** Holds back the next request that matches, and gives its route when it comes. */
async function hold(page: Page, url: string) {
  let caught!: (route: Route) => void;
  const route = new Promise<Route>((resolve) => (caught = resolve));
  await page.route(url, caught, { times: 1 });
  return { route };
}

describe("the shop, in its production build", () => {
  const browser = useBrowser();
  let copy: ReturnType<typeof copyShop>;
  let shop: Awaited<ReturnType<typeof runShop>>;

  before("build and serve", async () => {
    copy = copyShop();
    shop = await runShop(join(copy.folder, "serve.js"));
  });
  after("stop", async () => {
    await shop?.stop();
    copy.remove();
  });

  /** A page on which any console error or policy violation fails the test. */
  async function visit(path?: string, { account = "", origin = shop.origin, width = 1280 } = {}) {
    const watched = await browser.open(undefined, { baseURL: origin, viewport: { width, height: 800 } });
    const { page } = watched;
    await page.addInitScript(() =>
      addEventListener("securitypolicyviolation", (event) =>
        console.error("Policy:", event.violatedDirective),
      ),
    );
    if (account) await page.request.post("/api/session", { data: { username: account, password: "demo" } });
    const go = async (to: string) => {
      const response = await page.goto(to);
      await hydrated(page);
      return response!;
    };
    if (path) await go(path);
    return { ...watched, go };
  }

  const addToCart = (page: Page) =>
    page.getByRole("article").getByRole("button", { name: "Add to cart" }).click();

  async function toCheckout(page: Page, street = address.street) {
    await addToCart(page);
    await link(page, "Cart, 1 item").click();
    await link(page, "Go to checkout").click();
    await button(page, "Use customer").click();
    await page.getByLabel("Full name").fill(address.name);
    await page.getByLabel("Street").fill(street);
    await page.getByLabel("Town").fill(address.city);
    await page.getByLabel("Postcode").fill(address.postcode);
  }

  describe("server rendering", () => {
    it("shows and searches the catalogue with JavaScript off", async () => {
      const { page } = await browser.open(shop.origin, { javaScriptEnabled: false });
      expect(await shelf(page).count()).to.equal(12);
      await page.getByRole("searchbox").fill("teapot");
      await page.keyboard.press("Enter");
      await heading(page, "Results for “teapot”").waitFor();
      expect(await shelf(page).count()).to.equal(1);
    });

    const paths = [
      "/",
      "/search?q=moss",
      "/products/tea-cup",
      "/saved",
      "/about",
      "/cart",
      "/checkout",
      "/account",
      "/orders",
      "/admin",
    ];
    for (const path of paths) {
      it(`hydrates ${path} in place, asks the API nothing, and fits a phone`, async () => {
        const { page, go } = await visit(undefined, { account: "admin", width: 360 });
        const asked: string[] = [];
        page.on("request", (request) => request.url().includes("/api/") && asked.push(request.url()));
        // This runs when the HTML is parsed, before any module script.
        await page.addInitScript(() =>
          document.addEventListener(
            "readystatechange",
            () => Object.assign(window, { fromServer: [...document.querySelectorAll("#root *")] }),
            { once: true },
          ),
        );
        await go(path);
        await page.waitForLoadState("networkidle");
        const replaced = await page.evaluate(
          () => (window as any).fromServer.filter((node: Node) => !node.isConnected).length,
        );
        expect({ asked, replaced }).to.eql({ asked: [], replaced: 0 });
        expect(await page.locator("h1").count()).to.equal(1);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.equal(360);
      });
    }

    it("enforces its policy: an inline script does not run", async () => {
      const { page, allow, problems } = await visit("/");
      allow(/Content Security Policy|Policy: script-src/);
      await page.evaluate(() =>
        document.body.append(
          Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }),
        ),
      );
      expect(await page.title()).to.equal("Stoneware for every day · Kiln Lane");
      expect(problems).not.to.be.empty;
    });

    it("has a 404 page, for a path and for a product", async () => {
      const { page, go, allow } = await visit();
      allow(/status of 404.*(nowhere|gone)/);
      for (const path of ["/nowhere", "/products/gone"]) {
        expect((await go(path)).status()).to.equal(404);
        await link(page, "Back to the shop").click();
        await shelf(page).nth(11).waitFor();
      }
    });
  });

  describe("browsing", () => {
    it("filters the catalogue, and goes back", async () => {
      const { page } = await visit("/");
      await link(page, "Drink").click();
      await shelf(page).nth(4).waitFor({ state: "detached" });
      expect(await shelf(page).count()).to.equal(4);
      await page.goBack();
      await shelf(page).nth(11).waitFor();
    });

    it("shows a search that is slow, fails, is retried and finds nothing, with the term as text", async () => {
      const { page, allow, go } = await visit("/");
      allow("ERR_FAILED", /search model.*cannot be reached/s);
      const { route } = await hold(page, "**/api/products?q=*");
      await page.getByRole("searchbox").fill(markup);
      await page.keyboard.press("Enter");
      await page.getByText("Searching…").waitFor();
      await (await route).abort();
      await button(page, "Try again").click();
      await heading(page, "Nothing matches").waitFor();
      await go(page.url());
      expect(await page.locator("h1").textContent()).to.equal(`Results for “${markup}”`);
    });

    it("keeps a search's filter in the URL", async () => {
      const { page, go } = await visit("/search");
      await page.getByLabel("In stock only").check();
      await page.waitForURL("/search?stock=true");
      await go(page.url());
      expect([await shelf(page).count(), await page.getByLabel("In stock only").isChecked()]).to.eql([
        11,
        true,
      ]);
    });

    it("keeps a choice for each keyed panel, for as long as that panel is shown", async () => {
      const { page } = await visit("/products/round-teapot");
      await page.getByRole("article").getByRole("radio", { name: "Tide" }).check();
      await page.getByRole("region", { name: "Goes well with" }).getByRole("radio", { name: "Moss" }).check();
      await page.getByRole("img", { name: "Round teapot in tide" }).waitFor();
      await link(page, "Tea cup and saucer").click();
      await page.getByRole("img", { name: "Tea cup and saucer in moss" }).waitFor();
      await link(page, "Shop").click();
      await link(page, /^Round teapot/).click();
      await page.getByRole("img", { name: "Round teapot in moss" }).waitFor();
    });

    it("retries a product that did not load", async () => {
      const { page, allow } = await visit("/");
      allow("ERR_FAILED", /panel#water-jug.*cannot be reached/s);
      await page.route("**/api/products?id=*", (route) => route.abort(), { times: 1 });
      await link(page, /^Water jug/).click();
      await button(page, "Try again").click();
      await heading(page, "Water jug").waitFor();
    });

    it("is usable by keyboard: the focus follows a navigation, and outlives a removed button", async () => {
      const { page } = await visit("/products/water-jug");
      const focused = () =>
        page.evaluate(() => document.activeElement!.id || document.activeElement!.textContent);
      await page.keyboard.press("Tab");
      expect(await focused()).to.equal("Skip to the content");
      for (const key of ["Enter", "Tab", "ArrowRight", "Tab", "Tab", "Enter", "Tab", "Enter"])
        await page.keyboard.press(key);
      await link(page, "Cart, 2 items").press("Enter");
      await page.waitForFunction(() => document.activeElement!.id === "main");
      await button(page, "Remove Water jug in tide").press("Enter");
      await heading(page, "Your cart is empty").waitFor();
      expect(await focused()).to.equal("main");
    });
  });

  describe("the feature flag", () => {
    it("gives a link, a button and a page when it is on", async () => {
      const { page } = await visit("/products/water-jug");
      expect(await navigation(page)).to.eql(["Shop", "Saved", "About"]);
      await button(page, "Save").first().click();
      await link(page, "Saved").click();
      await link(page, /^Water jug/).waitFor();
    });

    it("gives none of them when it is off", async () => {
      const plain = await runShop(join(copy.folder, "dist/server/main.js"), { SHOP_FLAGS: "" });
      try {
        const { page } = await visit("/products/water-jug", { origin: plain.origin });
        await heading(page, "Care guide").waitFor();
        expect(await navigation(page)).to.eql(["Shop", "About"]);
        expect(await button(page, "Save").count()).to.equal(0);
        expect((await page.request.get("/saved")).status()).to.equal(404);
      } finally {
        await plain.stop();
      }
    });
  });

  describe("the cart", () => {
    it("survives a reload, and corrupt storage", async () => {
      const { page, allow, go } = await visit("/products/morning-mug");
      await addToCart(page);
      await page.getByText("Added to your cart: Morning mug × 1").waitFor();
      await go("/cart");
      await button(page, "One more").click();
      await go("/products/morning-mug");
      await link(page, "Cart, 2 items").waitFor();

      allow("STATE_CLASH");
      await page.evaluate(() => localStorage.setItem("shop#cart", '{"format":1,"vers'));
      await go("/products/morning-mug");
      await addToCart(page);
      await go("/about");
      expect(await storedCart(page)).to.eql({ refs: [{ id: "morning-mug", glaze: "tide", quantity: 1 }] });
    });

    it("opens what the first release stored", async () => {
      const { page, go } = await visit("/about");
      await page.evaluate((text) => localStorage.setItem("shop.cart", text), released["shop.cart"]);
      await go("/cart");
      await button(page, "Remove Morning mug in moss").waitFor();
      await link(page, "Cart, 2 items").waitFor();
    });

    it("works where the browser blocks storage", async () => {
      const { page, allow, go } = await visit();
      allow("Blocked");
      await page.addInitScript(() =>
        Object.defineProperty(window, "localStorage", {
          get() {
            throw new DOMException("Blocked", "SecurityError");
          },
        }),
      );
      await go("/products/morning-mug");
      await addToCart(page);
      await link(page, "Cart, 1 item").waitFor();
    });

    it("comes back behind a splash screen, which offers a retry when the start fails", async () => {
      const { page, allow } = await visit("/products/morning-mug");
      allow("ERR_FAILED", /START_FAILED.*"cart"/, /cart model.*cannot be reached/s);
      await addToCart(page);
      const { route } = await hold(page, "**/api/products*");
      await page.goto("/cart");
      await page.getByText("Fetching your cart…").waitFor();
      const done = await page.getByRole("progressbar").evaluate((bar: HTMLProgressElement) => bar.position);
      expect(done).to.be.above(0).and.below(1);
      await (await route).abort();
      await button(page, "Try again").click();
      await button(page, "Remove Morning mug in tide").waitFor();
      expect(await page.locator("#splash").innerHTML()).to.equal("");
      await link(page, "Cart, 1 item").click();
    });
  });

  describe("signing in and paying", () => {
    it("refuses a wrong password, and remembers the right one over a reload", async () => {
      const { page, allow, go } = await visit("/account");
      allow(/status of 401.*api\/session/);
      await page.getByLabel("User name").fill("customer");
      await page.getByLabel("Password").fill("wrong");
      await page.keyboard.press("Enter");
      await page.getByRole("alert").getByText("do not match").waitFor();
      await page.getByLabel("Password").fill("demo");
      await page.keyboard.press("Enter");
      await page.getByText("Demo customer").waitFor();
      await go("/account");
      await page.getByText("Demo customer").waitFor();
    });

    it("resets the whole app at sign-out", async () => {
      const { page, go } = await visit("/products/morning-mug", { account: "admin" });
      await addToCart(page);
      await button(page, "Save").first().click();
      await button(page, "Heat").click();
      expect(await navigation(page)).to.eql(["Shop", "Saved", "About", "Admin"]);
      await link(page, "Account").click();
      await button(page, "Sign out").click();

      await link(page, /^Morning mug/).click();
      await link(page, "Cart, 0 items").waitFor();
      expect(await button(page, "Washing").getAttribute("aria-pressed")).to.equal("true");
      expect(await button(page, "Save").first().getAttribute("aria-pressed")).to.equal("false");
      expect(await navigation(page)).to.eql(["Shop", "Saved", "About"]);
      expect(await page.evaluate(() => localStorage.length)).to.equal(0);
      await go("/admin");
      await heading(page, "Sign in").waitFor();
    });

    it("shows the next user nothing of the one who signed out, in either tab", async () => {
      const { page, go } = await visit("/products/pantry-jar");
      await toCheckout(page, "7 Private Lane");
      await button(page, "Pay €44").click();
      await heading(page, /^Thank you/).waitFor();
      await go("/products/morning-mug");
      const opened = page.waitForEvent("popup");
      await page.evaluate(() => void open("/orders"));
      const other = await opened;
      await other.getByText("7 Private Lane").first().waitFor();
      await hydrated(other);
      await addToCart(page);
      await link(other, "Cart, 1 item").waitFor();

      await link(page, "Account").click();
      await button(page, "Sign out").click();
      await heading(other, "Sign in").waitFor();
      await link(other, "Cart, 0 items").waitFor();

      await shelf(page).first().waitFor();
      await link(page, "Sign in").click();
      await button(page, "Use admin").click();
      await link(page, "See orders").click();
      await heading(page, /orders/).waitFor();
      await link(page, "Cart, 0 items").waitFor();
      for (const tab of [page, other])
        expect(await tab.locator("#root").textContent()).not.to.match(
          /Private Lane|Pantry jar|Demo customer/,
        );
      const stored = await page.evaluate(() => JSON.stringify({ ...localStorage }));
      expect(stored).not.to.match(/customer|shop#cart|shop#checkout/);
    });

    it("takes an order after a declined card, and keeps its address as text", async () => {
      const { page, allow, go } = await visit("/products/pantry-jar");
      allow(/status of 402.*api\/orders/);
      await toCheckout(page, markup);
      await page.getByLabel("Declined card").check();
      await button(page, "Pay €44").click();
      await page.getByRole("alert").getByText("The card was declined").waitFor();
      await page.getByLabel("Approved card").check();
      await button(page, "Try again").click();
      await heading(page, /^Thank you/).waitFor();
      await link(page, "Cart, 0 items").waitFor();
      await go("/orders");
      await page.getByText(markup).waitFor();
    });

    it("retries a flaky payment by itself, and lists the order on the next visit to the history", async () => {
      const { page, allow } = await visit("/products/bud-bottle");
      allow(/status of 503.*api\/orders/);
      await toCheckout(page);
      await page.getByLabel("Flaky card").check();
      await button(page, "Pay €32").click();
      await heading(page, /^Thank you/).waitFor();
      await link(page, "Account").click();
      await link(page, "See orders").click();
      await heading(page, "Your orders").waitFor();
      await page.getByText("Bud bottle").waitFor();
    });
  });

  describe("in two tabs", () => {
    async function beside(page: Page, path: string) {
      const opened = page.waitForEvent("popup");
      await page.evaluate((to) => void open(to, "", "noopener"), path);
      const other = await opened;
      await other.locator("h1").waitFor();
      await hydrated(other);
      return other;
    }

    it("has the other tab fetch again after a sign-out, ask for a sign-in, and clear its search box", async () => {
      const { page } = await visit("/account", { account: "admin" });
      const [search, product, admin] = [
        await beside(page, "/search?q=teapot"),
        await beside(page, "/products/water-jug"),
        await beside(page, "/admin"),
      ];
      await product.getByRole("searchbox").fill("my secret");
      const fetches = [search, product].map((tab) => tab.waitForResponse("**/api/products?*"));
      await button(page, "Sign out").click();
      await Promise.all(fetches);
      await shelf(search).first().waitFor();
      await heading(product, "Water jug").waitFor();
      await heading(admin, "Sign in").waitFor();
      expect(await product.getByRole("searchbox").inputValue()).to.equal("");
    });

    it("agrees on who is signed in", async () => {
      const { page } = await visit("/account", { account: "customer" });
      await page.request.delete("/api/session");
      const other = await beside(page, "/account");
      await button(other, "Use admin").click();
      await page.getByText("Demo admin").waitFor();
    });
  });

  describe("a payment that is disturbed", () => {
    const orderCount = async (page: Page) =>
      ((await (await page.request.get("/api/orders")).json()) as []).length;

    it("makes one order if the page is reloaded before the answer", async () => {
      const { page, go } = await visit("/products/morning-mug");
      await toCheckout(page);
      const before = await orderCount(page);
      const { route } = await hold(page, "**/api/orders");
      await button(page, /^Pay/).click();
      await (await route).fetch();
      await go("/checkout");
      await page.getByText("Your earlier payment had gone through").waitFor();
      await link(page, "Cart, 0 items").waitFor();
      expect(await orderCount(page)).to.equal(before + 1);
    });

    it("keeps an item that was added while it was under way", async () => {
      const { page } = await visit("/products/morning-mug");
      await toCheckout(page);
      const { route } = await hold(page, "**/api/orders");
      await button(page, /^Pay/).click();
      await link(page, "Shop").click();
      await link(page, /^Water jug/).click();
      await addToCart(page);
      await (await route).continue();
      await page.getByText("still holds 1 item that this order does not").waitFor();
      await link(page, "Cart, 1 item").waitFor();
    });

    it("keeps the form over a decline, a look at the cart and the end of the session", async () => {
      const { page, allow } = await visit("/products/morning-mug");
      allow(/status of 40[12].*api\/orders/);
      await toCheckout(page, "9 Kept Road");
      await page.getByLabel("Declined card").check();
      await button(page, /^Pay/).click();
      await page.getByRole("alert").getByText("The card was declined").waitFor();
      await link(page, "Cart, 1 item").click();
      await link(page, "Go to checkout").click();
      await page.waitForLoadState("networkidle");
      await page.getByLabel("Approved card").check();
      await page.request.delete("/api/session");
      await button(page, /^Pay/).click();
      await button(page, "Use customer").click();
      expect(await page.getByLabel("Street").inputValue()).to.equal("9 Kept Road");
    });

    it("says so when an item in the cart has sold out", async () => {
      const { page, go } = await visit("/products/morning-mug");
      await addToCart(page);
      await page.route("**/api/products*", async (route) => {
        const products = (await (await route.fetch()).json()) as object[];
        await route.fulfill({ json: products.map((product) => ({ ...product, stock: 0 })) });
      });
      await go("/cart");
      await page.getByText("has sold out, and has left your cart").waitFor();
    });
  });

  describe("the admin area", () => {
    const chunk = "**/assets/dashboard-*.js*";

    it("is the only chunk with the inspector in it", () => {
      const folder = join(copy.folder, "dist/public/assets");
      const having = readdirSync(folder).filter((name) =>
        /Module inspector|Restock/.test(readFileSync(join(folder, name), "utf8")),
      );
      expect(having).to.have.length(1);
      expect(having[0]).to.match(/^dashboard-/);
    });

    it("is fetched on demand behind a loading view, restocks, and inspects the live app", async () => {
      const { page, go } = await visit(undefined, { account: "admin" });
      const { route } = await hold(page, chunk);
      await go("/");
      await link(page, "Admin").click();
      await page.getByText("Loading the admin area…").waitFor();
      await (await route).continue();
      await button(page, "Restock Candle holder").click();
      await page.getByRole("listitem").filter({ hasText: "Candle holder" }).getByText("5 in stock").waitFor();
      await page.getByRole("region", { name: "Module inspector" }).getByText("plugin.care").first().waitFor();
    });

    for (const [what, url, code] of [
      ["chunk", chunk, "IMPORT_FAILED"],
      ["data", "**/api/admin/orders", "cannot be reached"],
    ] as const) {
      it(`shows an error view when its ${what} fails, and recovers on a retry`, async () => {
        const { page, allow } = await visit("/", { account: "admin" });
        allow("ERR_FAILED", code);
        await page.route(url, (route) => route.abort(), { times: 1 });
        await link(page, "Admin").click();
        await heading(page, "The admin area did not load").waitFor();
        await button(page, "Try again").click();
        await heading(page, "Stock").waitFor();
      });
    }

    it("sends every restock, though the admin leaves at once", async () => {
      const { page } = await visit("/admin", { account: "admin" });
      const stock = async () =>
        (await (await page.request.get("/api/products?id=water-jug")).json())[0].stock as number;
      const before = await stock();
      let answers = 0;
      const answered = page.waitForResponse(
        (response) => response.url().endsWith("/restock") && ++answers === 6,
      );
      await page.route(
        "**/api/admin/restock",
        (route) => void page.waitForURL("/").then(() => route.continue()),
      );
      await button(page, "Restock Water jug").click({ clickCount: 6 });
      await link(page, "Shop").click();
      await answered;
      expect(await stock()).to.equal(before + 30);
    });

    it("is closed to a customer", async () => {
      const { page } = await visit("/admin");
      await button(page, "Use customer").click();
      await heading(page, "Admins only").waitFor();
      const fetched = await page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => name),
      );
      expect(fetched.join()).not.to.include("dashboard");
    });
  });

  describe("the plug-in", () => {
    it("is built without the library, React or react-redux, and runs on the host's", async () => {
      const { page } = await visit("/products/morning-mug");
      const code = await (await page.request.get("/plugins/care.js")).text();
      for (const name of ["redux-modulist", "react", "react-redux"])
        expect(code).to.include(`from "${name}"`);
      expect(code.length).to.be.below(4000);
      await button(page, "Heat").click();
      await page.getByText("It can go in an oven").waitFor();
    });

    for (const [place, config] of Object.entries({
      view: `assets: { define: { "product.care.section": () => broken() } }`,
      reducer: `reducers: (state = 0, { type }) => (type === "cart/add" ? broken() : state)`,
    })) {
      it(`cannot take the page or the cart down with a ${place} that throws`, async () => {
        const { page, go, allow } = await visit();
        allow("Broken plug-in");
        const body = `import { assets, Modulist } from "redux-modulist";
          const broken = () => { throw new Error("Broken plug-in"); };
          export default () => Modulist({ name: "plugin.care", ${config} }, [assets]);`;
        await page.route("**/plugins/care.js", (route) =>
          route.fulfill({ contentType: "text/javascript", body }),
        );
        const reported = page.waitForEvent("console", (message) => message.text().includes("MODULE_FAILED"));
        await go("/products/morning-mug");
        await page.waitForLoadState("networkidle");
        await addToCart(page);
        await link(page, "Cart, 1 item").waitFor();
        expect((await reported).text()).to.include("plugin.care");
      });
    }

    it("gets DUPLICATE_LIBRARY if it bundles its own copy of the library, and the shop works on", async () => {
      const outDir = join(copy.folder, "dist/bundled");
      const script = `
        import { buildPlugin, shared } from "./build.js";
        await buildPlugin(process.argv[1], shared.filter((name) => name !== "redux-modulist"));`;
      execFileSync(process.execPath, ["--input-type=module", "-e", script, outDir], { cwd: copy.folder });

      const { page, go, allow } = await visit();
      allow("DUPLICATE_LIBRARY");
      await page.route("**/plugins/care.js", (route) => route.fulfill({ path: join(outDir, "care.js") }));
      const reported = page.waitForEvent("console", (message) => message.type() === "error");
      await go("/products/morning-mug");
      expect((await reported).text())
        .to.include("[DUPLICATE_LIBRARY]")
        .and.include("plugin.care")
        .and.include("redux-modulist, react and react-redux");
      await addToCart(page);
      await link(page, "Cart, 1 item").waitFor();
      expect(await heading(page, "Care guide").count()).to.equal(0);
    });
  });
});
