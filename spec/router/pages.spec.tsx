import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import {
  createMemoryRouter,
  MemoryRouter,
  Outlet,
  redirect,
  RouterProvider,
  useLocation,
} from "react-router";
import { effect, inject, instanceKey, lazy, Modulist, param, useModule, useValues } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { ModuleRoutes, routes, searchParams } from "redux-modulist/router";
import { createDisk, entry } from "../persist/support.js";
import { modes, useStage } from "../react/stage.js";
import { entering, listing, sorry } from "./support.js";

const Session = () =>
  Modulist({ name: "session", model: Modulist.model({ initialState: { role: null, mail: "" } }) });

const FILTER = { status: "all", page: 1, isMine: false, tags: [] };
const filterWith =
  (name = "filter", more = {}, kinds = []) =>
  () =>
    Modulist(
      {
        name,
        model: Modulist.model({ initialState: FILTER }),
        searchParams: { status: "status", page: { name: "p", history: "push" }, isMine: "mine", tags: "tag" },
        ...more,
      },
      [searchParams, ...kinds],
    );

for (const [mode, kind] of modes.flatMap(
  (each) =>
    [
      [each, "declarative"],
      [each, "data"],
    ] as const,
)) {
  describe(`pages in ${kind} mode under a basename, ${mode.title}`, () => {
    const { start, mount, shows, step, until, errors, expectConsole } = useStage(mode);
    let address;

    function Probe() {
      const { pathname, search } = useLocation();
      address = pathname + search;
      return <ModuleRoutes fallback="loading" error={sorry} />;
    }

    async function open(path, modules, options = {}) {
      address = undefined;
      const app = await start({ modules, features: [routes], ...options });
      const where = { basename: "/shop", initialEntries: [`/shop${path}`] };
      await mount(
        app,
        kind === "data" ? (
          <RouterProvider router={createMemoryRouter([{ path: "*", element: <Probe /> }], where)} />
        ) : (
          <MemoryRouter {...where}>
            <Probe />
          </MemoryRouter>
        ),
      );
      await until(() => address);
      const go = (to) => step(() => void app.feature(routes).navigate(to));
      return { app, go };
    }
    const at = (expected) => until(() => address === expected);
    const site = (...list) =>
      listing("site", [{ path: "/", element: "home" }, { path: "/login", element: "login" }, ...list]);

    it("follow a navigate that a hook has made before the router mounted", async () => {
      const lifecycle = { init: ({ app }) => void app.feature(routes).navigate("/login") };
      await open("/", [site(), () => Modulist({ name: "start", lifecycle })]);
      await shows("login");
    });

    it("ask a guard before fetching the code, and again when what it read changes", async () => {
      let imports = 0;
      const Admin = lazy(
        "admin",
        async () => (imports++, () => Modulist({ name: "admin", views: () => "admin" })),
      );
      const verdicts = { null: undefined, admin: true, user: false, guest: redirect("/login") };
      const { app } = await open("/admin", [
        Session,
        site({ path: "/admin", module: Admin, guard: ({ session }) => verdicts[session.role] }),
      ]);
      const become = (role) => step(() => void app.bind<any>(Session).actions.setRole(role));
      await shows("loading");
      await become("user");
      await shows("403 Forbidden");
      expect(imports).to.equal(0);
      await become("admin");
      await shows("admin");
      await become("guest");
      await shows("login");
      await until(() => !app.has(Admin));
    });

    it("admit nobody for a guard that gives a promise", async () => {
      await open("/a", [site({ path: "/a", element: "secret", guard: async () => false })]);
      await shows("500 BAD_DECLARATION");
      await until(() => errors.length);
    });

    it("supply their params to modules, and release all of a workspace on leaving it", async () => {
      const Workspace = inject([param("ws")], (ws) =>
        Modulist({ name: "workspace", model: Modulist.model({ initialState: { ws } }) }),
      );
      const Board = inject([Workspace], ({ key }) =>
        Modulist({ name: "board", views: () => `board of ${key}` }),
      );
      const Frame = () => (
        <>
          {useValues(useModule<any>(Workspace)).ws}: <Outlet />
        </>
      );
      const { app, go } = await open("/w/a", [
        site({ path: "/w/:ws", element: <Frame />, children: [{ index: true, module: Board }] }),
      ]);
      await shows("a: board of a");
      await go("/w/b");
      await shows("b: board of b");
      await until(
        () => String(app.graph().instances.map(({ label }) => label)) === "site,workspace#b,board#b",
      );
    });

    for (const [how, Space, more] of [
      ["a param", (make) => inject([param("ws")], make), {}],
      ["keyedBy", (make) => inject([instanceKey], make), { keyedBy: "ws" }],
    ] as const) {
      it(`guard the routes that an instance lists, which ${how} chooses`, async () => {
        const module = Space((ws) =>
          listing("space", [{ path: `/w/${ws}/settings`, element: `settings of ${ws}` }])(),
        );
        const guard = ({ session }, { ws }) => session.role === null || session.role === ws;
        const { app, go } = await open("/w/a/settings", [
          Session,
          site({ path: "/w/:ws/*", module, guard, ...more }),
        ]);
        await shows("settings of a");
        await go("/w/b/settings");
        await shows("settings of b");
        await until(() => !app.has("space#a"));
        await step(() => void app.bind<any>(Session).actions.setRole("b"));
        await shows("settings of b");
        await step(() => void app.bind<any>(Session).actions.setRole("a"));
        await shows("403 Forbidden");
        await until(() => !app.has("space#b"));
      });
    }

    it("go where an effect navigates, though its change makes a guard redirect", async () => {
      const guard = ({ session }) => session.role === null || redirect("/login");
      const { app } = await open("/a", [
        Session,
        site({ path: "/a", element: "a", guard }, { path: "/bye", element: "bye" }),
      ]);
      await shows("a");
      await step(() => {
        app.bind<any>(Session).actions.setRole("gone");
        void app.feature(routes).navigate("/bye");
      });
      await step(() => sleep(20));
      await shows("bye");
    });

    it("stay where they are when an effect that was aborted navigates", async () => {
      const effects = {
        save: async (to, { app }) => (
          await sleep(to === "/login" ? 20 : 0),
          void app.feature(routes).navigate(to)
        ),
      };
      const Form = () =>
        Modulist({
          name: "form",
          model: Modulist.model({ initialState: {}, effects: { save: effect(effects.save) } }),
        });
      const { app } = await open("/", [Form, site({ path: "/done", element: "done" })]);
      await step(() => ["/login", "/done"].forEach((to) => void app.bind<any>(Form).actions.save(to)));
      await step(() => sleep(40));
      await shows("done");
    });

    describe("and a sign-out", () => {
      const Mail = () => `mail: ${useValues(useModule<any>(Session)).mail}`;
      const put = (app, mail) => app.get(Session).actions.setMail(mail);

      for (const how of ["reset", "restart"]) {
        it(`cut off an enter that is waiting at a ${how}, and enter again`, async () => {
          const { calls, enter } = entering();
          const { app } = await open("/mail", [Session, site({ path: "/mail", element: <Mail />, enter })]);
          await until(() => calls.length);
          await step(() => app[how]());
          await until(() => calls.length === 2);
          await step(() => (calls[0].dispatch(put(app, "old")), calls[0].resolve()));
          expect([calls[0].signal.aborted, app.store.getState().session["mail"]]).to.eql([true, ""]);
          await step(() => (calls[1].dispatch(put(app, "new")), calls[1].resolve()));
          await shows("mail: new");
        });

        it(`let an enter that asks for a ${how} run once, to its redirect`, async () => {
          let runs = 0;
          async function enter({ app }) {
            runs++;
            await sleep(1);
            await app[how]();
            return redirect("/login");
          }
          await open("/logout", [Session, site({ path: "/logout", element: null, enter })]);
          await shows("login");
          expect(runs).to.equal(1);
        });
      }

      it("enter again after a restart", async () => {
        let runs = 0;
        const enter = ({ app, dispatch }) => void dispatch(put(app, `run ${++runs}`));
        const { app } = await open("/mail", [Session, site({ path: "/mail", element: <Mail />, enter })]);
        await shows("mail: run 1");
        await step(() => app.restart());
        await shows("mail: run 2");
      });
    });

    describe("with searchParams", () => {
      const stateOf = (app) => app.store.getState().filter;

      it("follow the URL as people write it, and leave its spelling alone", async () => {
        const path = "/?status=a+b%20c%E0%A4%A&p=two&mine=TRUE&tag=x&tag=%3Cb%3E&other=1";
        const { app } = await open(path, [site(), filterWith()]);
        await until(() => stateOf(app).isMine);
        expect(stateOf(app)).to.eql({ status: "a b c\ufffd%A", page: 1, isMine: true, tags: ["x", "<b>"] });
        await step(() => app.settle());
        expect(address).to.equal(path);
      });

      it("write changes, leave defaults out, keep other params, and push only where told", async () => {
        const { app, go } = await open("/?other=1", [site(), filterWith()]);
        const { actions } = app.bind<any>("filter");
        await step(() => void actions.setStatus("a&b"));
        await at("/?other=1&status=a%26b");
        await step(() => void actions.setPage(2));
        await at("/?other=1&status=a%26b&p=2");
        await go(-1);
        await until(() => stateOf(app).page === 1);
        await step(() => void actions.setStatus("all"));
        await at("/?other=1");
      });

      it("make no history entry for what an enter corrects, so that Back leaves", async () => {
        const enter = ({ module, dispatch, query }) =>
          query.get("p") === "99" && dispatch(module.actions.setPage(5));
        const { go } = await open("/", [
          site({ path: "/list", module: filterWith(), element: "list", enter }),
        ]);
        await go("/list?p=99");
        await at("/list?p=5");
        await go(-1);
        await shows("home");
      });

      it("let the URL win over stored state and over a restart, with no loop through enter", async () => {
        let runs = 0;
        const disk = createDisk({ "modulist#filter": entry({ status: "stored" }) });
        const Filter = filterWith("filter", { persist: {} }, [persist]);
        const page = { path: "/list", module: Filter, element: "list", enter: () => void runs++ };
        const { app } = await open("/list?status=open", [site(page)], {
          features: [routes, persist.with({ storage: disk })],
        });
        await shows("list");
        expect(stateOf(app).status).to.equal("open");
        await step(() => app.restart());
        await shows("list");
        await step(() => app.settle());
        expect([stateOf(app).status, address, runs]).to.eql(["open", "/list?status=open", 2]);
      });

      it("pass a name from one page's module to the next, but refuse two that stay", async () => {
        const page = (name) => ({ path: `/${name}`, module: filterWith(name), element: name });
        const { app, go } = await open("/a?status=x", [site(page("a"), page("b"))]);
        await shows("a");
        await go("/b?status=y");
        await shows("b");
        expect([app.store.getState().b["status"], errors]).to.eql(["y", []]);
        const error = await app.load(filterWith("c")).catch(String);
        expect(error).to.include('Both "b" and "c"');
      });
    });

    if (kind === "data" && mode.acts) {
      it("warn that useMatches does not see a handle", async () => {
        expectConsole("useMatches");
        await open("/a", [site({ path: "/a", element: "a", handle: { title: "A" } })]);
      });
    }
  });
}
