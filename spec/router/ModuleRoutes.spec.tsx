import { expect } from "chai";
import { lazy as lazyComponent, useEffect } from "react";
import { data, Link, Outlet, redirect, Route, Routes, useOutletContext, useParams } from "react-router";
import { createApp, inject, lazy, Modulist } from "redux-modulist";
import { ModuleRoutes, routes } from "redux-modulist/router";
import { Boundary, click, counter, flaky, gate, holders, up } from "../react/parts.js";
import { modes } from "../react/stage.js";
import { entering, home, listing, slow, sorry, useRouterStage } from "./support.js";

const frame = (name) => (
  <>
    {name}[<Outlet />]
  </>
);

for (const mode of modes) {
  describe(`<ModuleRoutes> ${mode.title}`, () => {
    const stage = useRouterStage(mode);
    const { open, go, shows, step, until, errors, router } = stage;
    const site = (...list) => [listing("site", [home, ...list])];

    it("leaves ranking, nesting and links to React Router, across modules", async () => {
      const User = () => <Link to="../new">{useParams().id}</Link>;
      await open("/users/7", [
        listing("users", [
          { path: "/users", element: frame("users"), children: [{ path: ":id", Component: User }] },
        ]),
        listing("signup", [{ path: "/users/new", element: "sign up" }]),
      ]);
      await shows("users[7]");
      await step(() => document.querySelector("a").click());
      await shows("sign up");
    });

    it("follows modules that arrive and leave", async () => {
      const app = await open("/about", site({ path: "*", element: "nothing" }));
      await shows("nothing");
      let loaded;
      await step(
        async () => (loaded = await app.load(listing("about", [{ path: "/about", element: "about" }]))),
      );
      await shows("about");
      await step(loaded.release);
      await shows("nothing");
    });

    it("shows its fallback for an element that suspends", async () => {
      const { promise, open: arrive } = gate();
      const Late = lazyComponent(() => promise.then(() => ({ default: () => "late" })));
      await open("/late", site({ path: "/late", Component: Late }));
      await shows("loading");
      await step(arrive);
      await shows("late");
    });

    it("shows a route's own fallback for it, and hands on the context of an outlet", async () => {
      const { promise, open: arrive } = gate();
      const Late = lazyComponent(() => promise.then(() => ({ default: useOutletContext })));
      const children = [{ fallback: "wait", children: [{ index: true, Component: Late }] }];
      await open("/late", site({ path: "/late", element: <Outlet context="given" />, children }));
      await shows("wait");
      await step(arrive);
      await shows("given");
    });

    it("warns of what only a data router reads", async () => {
      stage.expectConsole(new RegExp(`"site ${mode.title}".*\`loader\``));
      await open("/", [listing(`site ${mode.title}`, [{ ...home, loader: () => 1 }])]);
      await shows("home");
    });

    describe("a route's module", () => {
      it("is loaded behind the fallback, shown, and held while the route matches", async () => {
        const admin = slow("admin", counter("admin"));
        const app = await open("/", site({ path: "/admin/:tab?", module: admin.ref }));
        expect(app.status(admin.ref)).to.equal("idle");
        await go("/admin");
        await shows("loading");
        await step(admin.open);
        await shows("admin=0");
        const instance = app.get(admin.ref);
        await go("/admin/users");
        expect(app.get(admin.ref)).to.equal(instance);
        await go("/");
        await shows("home");
        await until(() => !app.has(admin.ref));
      });

      it("has one instance for each value of the param that it is keyedBy", async () => {
        const app = await open("/doc/a", site({ path: "/doc/:id", module: counter("doc"), keyedBy: "id" }));
        await shows("doc#a=0");
        await go("/doc/b");
        await shows("doc#b=0");
        await until(() => holders(app).join() === "site:modules,doc#b:react");
      });

      it("is the nearest module of the route's element, and needs no view to have children", async () => {
        const Name = Modulist.view(({ Module }) => Module.name);
        const Quiet = () => Modulist({ name: "quiet" });
        const children = [{ index: true, module: counter("inner"), Component: Name }];
        await open("/a", site({ path: "/a", module: Quiet, children }));
        await shows("inner");
      });

      it("is refused if nothing could be shown", async () => {
        stage.expectCaught('The route "/a" has no element, and "quiet" no view.');
        const modules = site({ path: "/a", module: () => Modulist({ name: "quiet" }) });
        await open(
          "/a",
          modules,
          <Boundary>
            <ModuleRoutes />
          </Boundary>,
        );
        await shows("BAD_DECLARATION");
      });

      it("shows the route's error view if it fails, and can be retried", async () => {
        const { ref } = flaky(counter("admin"));
        await open(
          "/admin",
          site({ path: "/admin", module: ref, error: sorry }),
          <ModuleRoutes error="other" />,
        );
        await shows("500 IMPORT_FAILED");
        expect(errors).to.have.length(1);
        await step(click);
        await shows("admin=0");
      });

      it("is never installed if a second navigation comes first", async () => {
        let made = 0;
        const first = slow("first", () => (made++, counter("first")()));
        const second = slow("second", counter("second"));
        const { calls, enter } = entering();
        await open("/", site({ path: "/1", module: first.ref, enter }, { path: "/2", module: second.ref }));
        await go("/1");
        await shows("loading");
        await go("/2");
        await step(second.open);
        await shows("second=0");
        await step(first.open);
        await step();
        expect([made, calls, errors]).to.eql([0, [], []]);
      });

      it("stays on screen with its state through a hot swap of the module that lists the route", async () => {
        const Counter = counter("counter");
        let entered = 0;
        const version = () => listing("site", [{ path: "/", module: Counter, enter: () => entered++ }]);
        const Site = version();
        const app = await open("/", [Site]);
        await shows("counter=0");
        await step(() => up(app, Counter));
        await step(() => app.replace(Site, version()));
        await shows("counter=1");
        expect([entered, errors]).to.eql([1, []]);
      });
    });

    describe("the routes of a route's module", () => {
      const pages = [
        { path: "/admin/users", element: "users" },
        { element: frame("reports"), children: [{ path: "admin/reports", element: "all" }] },
      ];

      for (const [what, refer] of [
        ["lazy", (factory) => lazy("admin", async () => factory)],
        ["at hand", (factory) => factory],
      ]) {
        it(`are children of the route that loads it, when its code is ${what}`, async () => {
          let made = 0;
          const Admin = refer(() => (made++, counter("admin", { routes: pages }, [routes])()));
          const children = [{ path: "admin/*", module: Admin }];
          const app = await open("/admin/users", site({ element: frame("site"), children }));
          await shows("site[users]");
          await go("/admin/reports");
          await shows("site[reports[all]]");
          await go("/admin");
          await shows("site[admin=0]");
          await go("/");
          await until(() => !app.has(Admin));
          expect(made).to.equal(1);
        });

        it(`give a 404 if none matches and it has no view, when its code is ${what}`, async () => {
          await open("/admin/users", site({ path: "/admin/*", module: refer(listing("admin", pages)) }));
          await shows("users");
          await go("/admin/nothing");
          await shows("404 No route matches.");
        });
      }

      it("hold it when they outrank that route from a dependency, even after a failed start", async () => {
        let starts = 0;
        const init = async () => {
          await new Promise((resolve) => setTimeout(resolve, 20));
          if (!starts++) throw new Error("down");
        };
        const Admin = inject([listing("users", pages)], counter("admin", { lifecycle: { init } }));
        const app = await open("/admin/users", site({ path: "/admin/*", module: Admin }));
        await shows("500 START_FAILED");
        await step(click);
        await shows("users");
        await go("/admin/reports");
        await shows("reports[all]");
        await go("/");
        await until(() => !app.has(Admin));
        expect(starts).to.equal(2);
      });

      it("nest to any depth, in whichever order the modules arrived", async () => {
        const Inner = listing("inner", [{ path: "/a/b/c", element: "c" }]);
        const Middle = listing("middle", [{ path: "/a/b/*", module: Inner, element: frame("b") }]);
        await open("/a/b/c", [Inner, Middle, ...site({ path: "/a/*", module: Middle, element: frame("a") })]);
        await shows("a[b[c]]");
      });

      it("get a warning if that route has no splat", async () => {
        stage.expectConsole('Write "/admin/*"');
        const Admin = counter("admin", { routes: pages }, [routes]);
        await open("/admin", [listing(`site ${mode.title}`, [{ path: "/admin", module: Admin }])]);
        await shows("admin=0");
      });
    });

    describe("enter", () => {
      it("runs once, with the module and the address, and the page waits for it", async () => {
        const { calls, enter } = entering();
        const Counter = counter("counter");
        const app = await open("/a/x%20y?q=1", site({ path: "/a/:id", module: Counter, enter }));
        await shows("loading");
        await until(() => calls.length);
        const [{ params, query, pathname, module, dispatch, getState, signal, resolve }] = calls;
        expect([params, query.get("q"), pathname]).to.eql([{ id: "x y" }, "1", "/a/x%20y"]);
        expect([module, getState(), calls[0].app]).to.have.ordered.members([
          app.get(Counter),
          app.store.getState(),
          app,
        ]);
        await step(() => resolve(dispatch(module.actions.up())));
        await shows("counter=1");
        expect([calls.length, signal.aborted]).to.eql([1, false]);
        await go("/");
        await until(() => signal.aborted);
      });

      it("is aborted by a second navigation, and can then neither dispatch nor fail", async () => {
        const { calls, enter } = entering();
        const Counter = counter("counter");
        const seen = [];
        const route = {
          path: "/a/:id",
          module: Counter,
          enter: (params) => (seen.push(calls[0]?.signal.aborted), enter(params)),
        };
        await open("/a/1", site(route));
        await until(() => calls.length);
        await go("/a/2");
        await until(() => calls.length === 2);
        await step(calls[1].resolve);
        await step(() => calls[0].reject(calls[0].dispatch(calls[0].module.actions.up())));
        await shows("counter=0");
        expect([seen, errors]).to.eql([[undefined, true], []]);
      });

      it("keeps the page for another query or the same link, but not for other params, and ignores a hash", async () => {
        const { calls, enter } = entering();
        await open("/a/1", site({ path: "/a/:id", element: <p>page</p>, enter }));
        await until(() => calls.length);
        await step(calls[0].resolve);
        await shows("page");
        const element = document.querySelector("p");
        for (const to of ["/a/1?q=1", "/a/1?q=1", "/a/1?q=1#top"]) await go(to);
        expect([calls.length, element.isConnected]).to.eql([3, true]);
        await go("/a/2");
        await shows("loading");
      });

      it("runs for a parent before its children, and not again as they change", async () => {
        const [parent, child] = [entering(), entering()];
        const children = [{ path: ":tab", element: "tab", enter: child.enter }];
        await open(
          "/a/1",
          site({ path: "/a", element: frame("a"), enter: parent.enter, fallback: "wait", children }),
        );
        await shows("wait");
        await until(() => parent.calls.length);
        expect(child.calls).to.eql([]);
        await step(parent.calls[0].resolve);
        await shows("a[wait]");
        await go("/a/2");
        await until(() => child.calls.length === 2);
        await step(child.calls[1].resolve);
        await shows("a[tab]");
        expect(parent.calls).to.have.length(1);
      });

      for (const [thrown, text, isFault] of [
        [new Error("down"), "500 down", true],
        [{ message: "gone", status: 410 }, "410 gone", true],
        [undefined, "500 undefined", true],
        [data("No such page", { status: 404 }), "404 No such page", false],
        [new Response(null, { status: 403 }), "403 Status 403", false],
      ]) {
        it(`shows the error view for ${text}, and can be retried`, async () => {
          let tries = 0;
          const enter = () => (tries++ ? undefined : Promise.reject(thrown));
          await open("/a", site({ path: "/a", element: "page", enter }));
          await shows(text);
          await step(click);
          await shows("page");
          expect([tries, errors]).to.eql([2, isFault ? [thrown] : []]);
        });
      }

      it("tells onError once of an effect that fails", async () => {
        const model = Modulist.model({
          initialState: {},
          effects: { fetch: () => Promise.reject(new Error("down")) },
        });
        const list = (Module) => [{ ...home, enter: ({ dispatch }) => dispatch(Module.actions.fetch()) }];
        await open("/", [listing("site", list, { model })]);
        await shows("500 down");
        expect(errors).to.have.length(1);
      });

      it("fails to the nearest error boundary if there is no error view", async () => {
        stage.expectCaught("down");
        const modules = site({ path: "/a", enter: () => Promise.reject(new Error("down")) });
        await open(
          "/a",
          modules,
          <Boundary>
            <ModuleRoutes />
          </Boundary>,
        );
        await shows("down");
      });

      it("redirects in place of the page, before a child's module is fetched", async () => {
        const { ref, calls } = flaky(counter("admin"), 0);
        const guard = () => {
          throw redirect("/in?from=admin");
        };
        await open(
          "/",
          site(
            { path: "/admin", enter: guard, children: [{ index: true, module: ref }] },
            { path: "/in", element: "sign in" },
          ),
        );
        await go("/admin");
        await shows("sign in");
        await until(() => router.location.search === "?from=admin");
        expect([calls.imports, errors]).to.eql([0, []]);
        await go(-1);
        await shows("home");
      });

      it("may redirect to one of the route's own children", async () => {
        const enter = ({ pathname }) => pathname === "/a" && redirect("/a/first");
        await open("/a", site({ path: "/a", enter, children: [{ path: "first", element: "first" }] }));
        await shows("first");
      });

      it("waits for the start of the module that lists it, also when an effect starts the app", async () => {
        const { promise, open: finish } = gate();
        let entered = 0;
        const list = [{ ...home, enter: () => entered++ }];
        const app = createApp({ modules: [listing("site", list, { lifecycle: { init: () => promise } })] });
        function Starting() {
          useEffect(() => void app.start(), []);
          return <ModuleRoutes fallback="loading" />;
        }
        await stage.mount(app, stage.at("/", <Starting />));
        await shows("loading");
        await step();
        expect(entered).to.equal(0);
        await step(finish);
        await shows("home");
        expect(entered).to.equal(1);
      });

      it("runs again for other params of a route above <ModuleRoutes>", async () => {
        const seen = [];
        const modules = site({ path: "/a", element: "page", enter: ({ params }) => seen.push(params.lang) });
        await open(
          "/en/a",
          modules,
          <Routes>
            <Route path=":lang/*" element={<ModuleRoutes />} />
          </Routes>,
        );
        await shows("page");
        await go("/de/a");
        await until(() => seen.join() === "en,de");
      });
    });
  });
}
