import { expect } from "chai";
import { testModule } from "redux-modulist/testing";
import Dashboard from "../../../samples/shop/features/admin/dashboard/dashboard.js";
import { Session, Shell } from "../../../samples/shop/features/index.js";
import { Api } from "../../../samples/shop/services/api.js";
import { useCleanConsole } from "../../support/console.js";
import { useServer } from "./support.js";

describe("the shop's overlapping calls", () => {
  const server = useServer();
  useCleanConsole();

  it("restock several products at once, and show a failure among them", async () => {
    const { api } = await server.signIn("admin");
    const dashboard = await testModule(Dashboard, { timeout: 10_000, fakes: [[Api, api]] });
    const before = dashboard.state.products;
    await Promise.all(["moon-vase", "tea-cup", "moon-vase"].map((id) => dashboard.actions.restock(id)));
    expect(dashboard.state.products)
      .to.eql(await api.products({}))
      .and.not.eql(before);

    dashboard.expectError(/./);
    await Promise.allSettled(["gone", "tea-cup"].map((id) => dashboard.actions.restock(id)));
    const root = dashboard.app.store.getState();
    const statuses = ["gone", "tea-cup"].map(
      (id) => dashboard.module.selectors.effect(root, "restock", id).status,
    );
    expect(statuses).to.eql(["rejected", "fulfilled"]);
    await dashboard.finish();
  });

  it("sign in one after the other", async () => {
    const steps: string[] = [];
    async function signIn({ username }: { username: string }) {
      steps.push(`ask ${username}`);
      await Promise.resolve();
      steps.push(`answer ${username}`);
      return { username };
    }
    const session = await testModule(Session, {
      modules: [Shell],
      fakes: [[Api, { account: async () => null, signIn }]],
    });
    await Promise.all(
      ["customer", "admin"].map((username) => session.actions.signIn({ username, password: "demo" })),
    );
    expect(steps).to.eql(["ask customer", "answer customer", "ask admin", "answer admin"]);
    expect(session.state.account).to.eql({ username: "admin" });
    await session.finish();
  });
});
