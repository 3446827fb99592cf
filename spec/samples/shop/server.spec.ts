import { expect } from "chai";
import { once } from "node:events";
import { get } from "node:http";
import { address, markup, useServer } from "./support.js";

describe("the shop's server", () => {
  const server = useServer();

  const order = {
    key: "k",
    address,
    card: "approved" as const,
    lines: [{ id: "moon-vase", glaze: "tide" as const, quantity: 1 }],
  };

  async function page(path: string, cookie = "") {
    const answer = await server.request(path, { headers: { cookie } });
    const html = await answer.text();
    const snapshot = JSON.parse(/id="snapshot"[^>]*>(.*?)<\/script>/.exec(html)![1]!);
    return { status: answer.status, html, snapshot };
  }

  it("listens on loopback, under a policy with nothing unsafe", async () => {
    expect(new URL(server.origin()).hostname).to.equal("127.0.0.1");
    const policy = (await server.request("/")).headers.get("content-security-policy");
    expect(policy).to.include("default-src 'none'").and.not.include("unsafe");
  });

  it("renders a product, with the state of both keyed panels", async () => {
    const { status, html, snapshot } = await page("/products/morning-mug");
    expect(status).to.equal(200);
    expect(html).to.include("<title>Morning mug · Kiln Lane</title>").and.include("Round teapot");
    expect(snapshot.state["panel#"]).to.have.keys("morning-mug", "round-teapot");
  });

  it("renders the lazy admin area for an admin alone, and names it in the snapshot", async () => {
    const admin = await page("/admin", (await server.signIn("admin")).cookie);
    const customer = await page("/admin", (await server.signIn("customer")).cookie);
    expect(admin.html).to.include("Restock");
    expect([admin.status, admin.snapshot.loaded]).to.eql([200, ["dashboard"]]);
    expect([customer.status, customer.snapshot.loaded]).to.eql([403, []]);
  });

  for (const path of [
    "/nowhere",
    "//nowhere",
    "/products/gone",
    "/products/__proto__",
    "/products/a%2Fb%23",
    "/saved",
  ]) {
    it(`answers ${path} with the 404 page`, async () => {
      const { status, html } = await page(path);
      expect(status).to.equal(404);
      expect(html).to.include("Page not found");
    });
  }

  it("keeps a search term, a product id and an address as text", async () => {
    const { api, cookie } = await server.signIn("customer");
    await api.placeOrder({ ...order, address: { ...address, street: markup } });
    const text = encodeURIComponent(markup);
    for (const path of [`/search?q=${text}`, `/products/${text}`, "/orders"]) {
      const { html, snapshot } = await page(path, cookie);
      expect(html).not.to.include("<img src=x");
      expect(html.match(/<\/script>/g)).to.have.length(3);
      expect(JSON.stringify(snapshot)).to.include(JSON.stringify(markup));
    }
  });

  it("shares nothing between interleaved requests", async () => {
    const cookies = ["", (await server.signIn("customer")).cookie, (await server.signIn("admin")).cookie];
    const pages = await Promise.all(
      Array.from({ length: 18 }, (_, at) => page(`/search?q=term-${at}-end`, cookies[at % 3])),
    );
    for (const [at, { html, snapshot }] of pages.entries()) {
      expect([...new Set(html.match(/term-\d+-end/g))]).to.eql([`term-${at}-end`]);
      expect(snapshot.state.session.account?.username).to.equal([undefined, "customer", "admin"][at % 3]);
    }
  });

  for (const [path, status] of [
    ["/%E0%A4%A", 400],
    ["*", 400],
    ["/assets/missing.js", 404],
    ["/assets/../../package.json", 404],
    ["/assets/..%2F..%2Fpackage.json", 404],
    ["/api/constructor", 404],
    ["/api/admin/restock", 405],
    ["/api/orders", 401],
  ] as const) {
    it(`answers GET ${path} with ${status}`, async () => {
      // fetch would tidy these paths before sending them.
      const [response] = await once(get(server.origin(), { path }), "response");
      expect(response.resume().statusCode).to.equal(status);
    });
  }

  const withLine = (change: object) =>
    JSON.stringify({ ...order, lines: [{ ...order.lines[0], ...change }] });
  for (const [what, body, status] of [
    ["broken JSON", "{", 400],
    ["an array", "[]", 400],
    ["a huge body", JSON.stringify({ key: "x".repeat(1e6) }), 413],
    ["no address", JSON.stringify({ ...order, address: null }), 422],
    ["a blank name", JSON.stringify({ ...order, address: { ...address, name: " " } }), 422],
    ["no lines", JSON.stringify({ ...order, lines: [] }), 422],
    ["an unknown card", JSON.stringify({ ...order, card: "gold" }), 422],
    ["a negative quantity", withLine({ quantity: -1 }), 422],
    ["an unknown product", withLine({ id: "gone" }), 422],
    ["a glaze that the product lacks", withLine({ glaze: "moss" }), 422],
    ["more than the stock", withLine({ quantity: 4 }), 409],
  ] as const) {
    it(`refuses an order with ${what}, and sells nothing`, async () => {
      const { api, cookie } = await server.signIn("customer");
      const answer = await server.post("/api/orders", body, cookie);
      expect(answer.status).to.equal(status);
      expect((await answer.json()).message).to.be.a("string");
      expect((await api.products({ id: "moon-vase" }))[0]!.stock).to.equal(3);
    });
  }

  it("takes only JSON, and only at the API", async () => {
    const form = { method: "POST", body: new URLSearchParams({ username: "admin", password: "demo" }) };
    expect((await server.request("/api/session", form)).status).to.equal(415);
    expect((await server.request("/account", form)).status).to.equal(405);
  });

  it("keeps orders to their account, the admin endpoints to admins, and ends a session", async () => {
    const [customer, admin] = [await server.signIn("customer"), await server.signIn("admin")];
    await admin.api.placeOrder(order);
    expect(await customer.api.orders()).to.eql([]);
    expect(await customer.api.allOrders().catch((error) => error.status)).to.equal(403);
    expect(await customer.api.restock("moon-vase").catch((error) => error.status)).to.equal(403);
    await admin.api.signOut();
    expect(await admin.api.account()).to.equal(null);
  });
});
