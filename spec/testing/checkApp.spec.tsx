import { setTimeout as sleep } from "node:timers/promises";
import { render } from "@testing-library/react";
import { expect } from "chai";
import {
  inject,
  instanceKey,
  isolated,
  keyed,
  lazy,
  Modulist,
  param,
  token,
  useModule,
  useValues,
} from "redux-modulist";
import { routes } from "redux-modulist/router";
import { checkApp, testModule } from "redux-modulist/testing";
import { counter, failure, throwing } from "../app/support.js";
import { useDom } from "../support/dom.js";

const late = (id, factory, delay = 0) => lazy(id, () => sleep(delay, factory));
const site =
  (...list) =>
  () =>
    Modulist({ name: "site", routes: list }, [routes]);

describe("checkApp", () => {
  const { expectConsole } = useDom();

  it("gives the same whole graph whichever import is quicker, and starts nothing", async () => {
    const check = (first, second) => {
      const Admin = () =>
        Modulist({ name: "admin", routes: [{ path: "/admin/log", module: late("log", counter("log")) }] }, [
          routes,
        ]);
      const Cart = counter("cart", [late("a", counter("a"), first), late("b", counter("b"), second)], {
        lifecycle: { init: throwing("It started") },
      });
      return checkApp({
        modules: [site({ path: "/admin/*", module: late("admin", Admin) }), late("cart", Cart)],
      });
    };
    const graph = await check(0, 10);
    expect(graph.instances.map(({ id }) => id)).to.eql(["site", "a", "b", "cart", "admin", "log"]);
    expect(await check(10, 0)).to.eql(graph);
  });

  it("lists every problem in one error", async () => {
    const error = await failure(
      checkApp(
        {
          modules: [
            counter("eager", [token("Clock")]),
            isolated(() => Modulist({ name: "plugin", reducer: 1 } as any)),
            lazy("gone", () => Promise.reject(new Error("404"))),
            site({
              path: "/:ws/:id",
              module: late("page", counter("page", [param("ws"), param("id"), token("Api")])),
            }),
            counter("shop.cart", [inject([counter("admin.log")], () => ({})), counter("shared.ui")]),
          ],
        },
        { boundaries: { "shop.*": ["shop.*", "shared.*"] } },
      ),
    );
    expect(error.message).to.include("5 problems");
    for (const text of ["Clock", '"reducer"', "404", "Api", '"shop.cart" depends on "admin.log"'])
      expect(error.message).to.include(text);
  });

  it("runs a module that needs a key or params only if `also` gives them", async () => {
    const Row = late("row", counter("row", [instanceKey], throwing("Bad row")));
    const Widget = counter("widget", [param("ws"), param("id")]);
    const options = { modules: [Row, site({ path: "/:ws/:id", module: Widget })] };
    expect((await checkApp(options)).instances).to.have.length(1);
    const error = await failure(checkApp(options, { also: [keyed(Row, "1"), keyed(Widget, { ws: "a" })] }));
    expect(error.message).to.include("Bad row").and.include('"id"');
  });

  it("finds an isolated entry that lacks a param", async () => {
    const error = await failure(checkApp({ modules: [isolated(counter("plugin", [param("ws")]))] }));
    expect(error.message).to.include('No value for param("ws")');
  });

  it("warns of a boundary that matches nothing, and refuses bad arguments", async () => {
    expectConsole('The boundary "shpo.*"');
    await checkApp({}, { boundaries: { "shpo.*": [] } });
    expect((await failure(checkApp({}, { boundaries: { a: "b" } as any }))).code).to.equal("BAD_ARGUMENT");
  });
});

describe("a faked module", () => {
  useDom();

  it("gives its values to a view that reads them with useValues", async () => {
    const Flags = throwing("The real one was built") as any;
    const Text = () => useValues(useModule<any>(Flags)).text;
    const Banner = () => Modulist({ name: "banner", views: Text });
    const test = await testModule<any, any>(Banner, {
      fakes: [[Flags, { selectors: { text: () => "Sale" } }]],
    });
    expect(render(<test.view />, { wrapper: test.wrapper }).container.textContent).to.equal("Sale");
    await test.finish();
  });
});
