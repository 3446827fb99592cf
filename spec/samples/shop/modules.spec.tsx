import { render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { MemoryRouter } from "react-router";
import { keyed, Modulist } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { testModule } from "redux-modulist/testing";
import { About, Search, Session, Shell, Wishlist } from "../../../samples/shop/features/index.js";
import { Panel } from "../../../samples/shop/features/product/Panel.js";
import { Api, ApiError } from "../../../samples/shop/services/api.js";
import type { Product } from "../../../samples/shop/services/model.js";
import { Settings } from "../../../samples/shop/services/settings.js";
import { useDom } from "../../support/dom.js";
import { mug, product } from "./support.js";

describe("the shop's modules", () => {
  useDom();

  it("search keeps the latest term's results when an earlier answer comes late", async () => {
    const answers: ((products: Product[]) => void)[] = [];
    const search = await testModule(Search, {
      modules: [Shell],
      fakes: [[Api, { products: () => new Promise((resolve) => answers.push(resolve)) }]],
    });
    void search.actions.find("m");
    void search.actions.find("mug");
    answers[1]!([mug]);
    answers[0]!([]);
    await search.app.settle();
    expect(search.state.found).to.eql({ term: "mug", products: [mug] });
    await search.finish();
  });

  for (const [status, message] of [
    [401, "No match."],
    [500, "Broken."],
  ] as const) {
    it(`the sign-in form shows a ${status}, which ${status === 401 ? "is no" : "is a"} fault`, async () => {
      const signIn = () => Promise.reject(new ApiError(status, message));
      const session = await testModule(Session, {
        modules: [Shell],
        fakes: [[Api, { account: async () => null, signIn }]],
      });
      if (status === 500) session.expectError(message);
      const { SignedIn } = session.module.views;
      render(<SignedIn>private</SignedIn>, { wrapper: session.wrapper });
      await userEvent.click(screen.getByRole("button", { name: "Use customer" }));
      expect((await screen.findByRole("alert")).textContent).to.equal(message);
      expect(screen.queryByText("private")).to.equal(null);
      await session.finish();
    });
  }

  it("each product panel fetches its own product and keeps its own choice", async () => {
    const panel = await testModule(keyed(Panel, "morning-mug"), {
      fakes: [[Api, { products: async (query) => [product(query!.id!)] }]],
    });
    await panel.app.load(keyed(Panel, "tea-cup"));
    render(<panel.view companion={() => null} />, { wrapper: panel.wrapper });
    await userEvent.click(screen.getByRole("radio", { name: "Moss" }));
    screen.getByRole("img", { name: "Morning mug in moss" });
    expect(panel.app.bind(keyed(Panel, "tea-cup")).values.glaze).to.equal("ochre");
    await panel.finish();
  });

  for (const [flags, links] of [
    [["wishlist"], ["Saved", "About"]],
    [[], ["About"]],
  ]) {
    it(`the navigation lists ${links!.join(" and ")} with the flags [${flags!.join()}]`, async () => {
      const shell = await testModule(Shell, { modules: [About, Wishlist], fakes: [[Settings, { flags }]] });
      render(
        <MemoryRouter>
          <shell.view />
        </MemoryRouter>,
        { wrapper: shell.wrapper },
      );
      const nav = screen.getByRole("navigation", { name: "Main" });
      expect([...nav.children].map((link) => link.textContent)).to.eql(links);
      await shell.finish();
    });
  }

  describe("the routes kind", () => {
    const pageAt = (path: string) => () =>
      Modulist({ name: "extra", routes: [{ path, element: <p /> }] }, [routes]);

    it("has a module's routes for as long as the module is loaded", async () => {
      const shell = await testModule(Shell);
      const paths = () =>
        shell.app
          .feature(routes)
          .all()
          .map(({ path }) => path);
      const { release } = await shell.app.load(About);
      expect(paths()).to.eql(["/*", "/about"]);
      release();
      expect(paths()).to.eql(["/*"]);
      await shell.finish();
    });

    for (const [path, complaint] of [
      ["/about", 'Another module already has the route "/about"'],
      ["about", 'The path "about" must start with a slash'],
    ] as const) {
      it(`refuses a load with: ${complaint}`, async () => {
        const shell = await testModule(Shell, { modules: [About] });
        shell.expectError(complaint);
        const error = await shell.app.load(pageAt(path)).catch((thrown) => thrown);
        expect(error).to.include({ module: "extra", feature: "routes" });
        await shell.finish();
      });
    }
  });
});
