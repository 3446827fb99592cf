import { expect } from "chai";
import { createMemoryRouter, Outlet, RouterProvider, useLoaderData, useNavigation } from "react-router";
import { createApp, Modulist } from "redux-modulist";
import { ModuleRoutes, routes } from "redux-modulist/router";
import { counter, holders } from "../react/parts.js";
import { modes } from "../react/stage.js";
import { entering, home, listing, slow, useRouterStage } from "./support.js";

const codeOf = (promise) => promise.catch((error) => error.code);

describe("preparing an address", () => {
  const { start, until, errors } = useRouterStage();

  async function site(...list) {
    const app = await start({ modules: [listing("site", [home, ...list])] });
    return { app, prepare: app.feature(routes).prepare };
  }

  it("gives 200, 404 for no match, or the status that a route names", async () => {
    const { prepare } = await site({ path: "/gone/*", status: 410, children: [{ path: "a" }] });
    const statuses = [];
    for (const url of ["/", "/nowhere", "/gone/a"]) statuses.push(await prepare(url));
    expect(statuses).to.eql([{ status: 200 }, { status: 404 }, { status: 410 }]);
  });

  it("takes a path or a whole URL, below a basename", async () => {
    const seen = [];
    const { prepare } = await site({
      path: "/a",
      enter: ({ pathname, query }) => seen.push(`${pathname} ${query}`),
    });
    await prepare("/a?q=http://localhost/#top");
    await prepare("http://localhost/a?q=1");
    await prepare(new URL("http://localhost/Shop/a"), { basename: "/shop/" });
    expect(seen).to.eql(["/a q=http%3A%2F%2Flocalhost%2F", "/a q=1", "/a "]);
    expect(await prepare("/shop", { basename: "/shop" })).to.eql({ status: 200 });
    expect(await prepare("/shopping/a", { basename: "/shop" })).to.eql({ status: 404 });
  });

  it("gives a failure as it was thrown, and goes no further down", async () => {
    const error = new Error("down");
    const Counter = counter("counter");
    const { app, prepare } = await site({
      path: "/a",
      enter: () => Promise.reject(error),
      children: [{ index: true, module: Counter }],
    });
    expect(await prepare("/a")).to.eql({ status: 500, error });
    expect([errors, app.has(Counter)]).to.eql([[error], false]);
  });

  it("is given up for its signal, or for the next call, and releases what it loaded", async () => {
    const { calls, enter } = entering();
    const late = slow("late", counter("late"));
    const { app, prepare } = await site(
      { path: "/a", module: counter("a"), enter },
      { path: "/late", module: late.ref },
    );
    const controller = new AbortController();
    const first = codeOf(prepare("/a", { signal: controller.signal }));
    await until(() => calls.length);
    controller.abort();
    expect([await first, calls[0].signal.aborted]).to.eql(["CANCELLED", true]);
    expect(await codeOf(prepare("/", { signal: controller.signal }))).to.equal("CANCELLED");

    const second = codeOf(prepare("/late"));
    await until(() => app.status(late.ref) === "loading");
    await prepare("/");
    expect([await second, holders(app), errors]).to.eql(["CANCELLED", ["site:modules"], []]);
  });

  it("starts the app, and can be given up while that lasts", async () => {
    const init = ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", resolve));
    const app = createApp({ modules: [listing("site", [home], { lifecycle: { init } })] });
    const signal = AbortSignal.timeout(1);
    const error = await app
      .feature(routes)
      .prepare("/", { signal })
      .catch((thrown) => thrown);
    expect(error).to.include({ code: "CANCELLED", cause: signal.reason });
    expect(app.graph().instances[0].status).to.equal("loading");
    await app.dispose();
  });

  it("is waited for by settle, and ends with the app", async () => {
    const { calls, enter } = entering();
    const { app, prepare } = await site({ path: "/a/:id", enter });
    const preparing = codeOf(prepare("/a/1"));
    await until(() => calls.length);
    expect((await app.settle({ timeout: 1 }).catch((error) => error)).message).to.include("entering /a/:id");
    await app.dispose();
    expect(await preparing).to.equal("CANCELLED");
  });

  it("refuses what it cannot use", async () => {
    const { prepare } = await site();
    for (const args of [
      [{ pathname: "/" }],
      ["/", "/shop"],
      ["/", { base: "/" }],
      ["/", { basename: 1 }],
      ["/", { signal: true }],
    ]) {
      expect(await codeOf(prepare(...args))).to.equal("BAD_ARGUMENT");
    }
  });
});

for (const mode of modes) {
  describe(`a data router ${mode.title}`, () => {
    const { start, mount, step, shows, until } = useRouterStage(mode);

    function Frame() {
      return (
        <>
          {useNavigation().state}:<Outlet />
        </>
      );
    }

    it("keeps the old page while a loader prepares the next, which then enters no second time", async () => {
      const { calls, enter } = entering();
      const app = await start({
        modules: [listing("site", [home, { path: "/a/:id", module: counter("a"), enter }])],
      });
      const loader = ({ request }) => app.feature(routes).prepare(request.url, { signal: request.signal });
      const children = [{ path: "*", loader, element: <ModuleRoutes fallback="fallback" /> }];
      const router = createMemoryRouter([{ Component: Frame, hydrateFallbackElement: "…", children }]);
      await mount(app, <RouterProvider router={router} />);
      await shows("idle:home");

      await step(() => void router.navigate("/a/1"));
      await shows("loading:home");
      await step(() => void router.navigate("/a/2"));
      await until(() => calls.length === 2);
      await step(calls[1].resolve);
      await shows("idle:a=0");
      await until(() => holders(app).join() === "site:modules,a:react");
      expect(calls.map(({ signal }) => signal.aborted)).to.eql([true, false]);

      await step(() => void router.navigate("/a/3"));
      await until(() => calls.length === 3);
      await shows("loading:a=0");
      await step(calls[2].resolve);
      await shows("idle:a=0");
      await step(() => router.navigate("/"));
      await until(() => holders(app).join() === "site:modules");
      expect(calls).to.have.length(3);
    });

    it("takes the modules' routes, with their loaders and their modules", async () => {
      const Loaded = () => useLoaderData();
      const list = [
        { path: "/", loader: () => "data", Component: Loaded, hydrateFallbackElement: "…" },
        { path: "/a", module: counter("a"), enter: ({ module, dispatch }) => dispatch(module.actions.up()) },
      ];
      const app = await start({ modules: [() => Modulist({ name: "site", routes: list }, [routes])] });
      const router = createMemoryRouter(app.feature(routes).all());
      await mount(app, <RouterProvider router={router} />);
      await shows("data");
      await step(() => router.navigate("/a"));
      await shows("a=1");
    });
  });
}
