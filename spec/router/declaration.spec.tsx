import { expect } from "chai";
import { createRoutesFromElements, matchRoutes, Route } from "react-router";
import { createApp, keyed } from "redux-modulist";
import { routes } from "redux-modulist/router";
import { counter } from "../react/parts.js";
import { useCleanConsole } from "../support/console.js";
import { home, listing } from "./support.js";

describe("a module's routes", () => {
  useCleanConsole();
  const Counter = counter("counter");
  const boot = (...modules) => createApp({ modules, onError() {} });
  const paths = (app) =>
    app
      .feature(routes)
      .all()
      .map(({ path }) => path);

  it("come and go with it, and leave nothing in the state", async () => {
    const app = boot(listing("home", [home]));
    const before = app.feature(routes).all();
    expect(app.feature(routes).all()).to.equal(before);
    const { release } = await app.load(listing("about", () => [{ path: "/about", enter() {} }]));
    expect(paths(app)).to.eql(["/", "/about"]);
    expect(app.store.getState()).to.eql({});
    release();
    expect(paths(app)).to.eql(["/"]);
  });

  it("are absent while it is disabled", () => {
    expect(paths(boot(listing("home", [home], { enabled: false })))).to.eql([]);
  });

  it("may be written as elements", () => {
    const list = createRoutesFromElements(
      <Route element="layout">
        <Route index element="home" />
        <Route path="about" element="about" />
      </Route>,
    );
    const matches = matchRoutes(boot(listing("site", list)).feature(routes).all(), "/about");
    expect(matches.map(({ route }) => route.element)).to.eql(["layout", "about"]);
  });

  for (const [first, second] of [
    [{ path: "/a" }, { path: "/a" }],
    [{ path: "/a/:id" }, { path: "/A/:slug/" }],
    [{ path: "/a/:id?" }, { path: "/a" }],
    [{ path: "*" }, { path: "/*" }],
    [{ path: "/a", children: [{ path: "b" }] }, { path: "/a/b" }],
    [{ children: [{ index: true }] }, { path: "/" }],
  ]) {
    it(`clash, with an error that names both modules: ${JSON.stringify([first, second])}`, async () => {
      const app = boot(listing("first", [first]));
      const error = await app.load(listing("second", [{ path: "/fine" }, second])).catch((thrown) => thrown);
      expect(error).to.include({ code: "DUPLICATE_NAME", module: "second", feature: "routes" });
      expect(error.problem).to.include(`"first"`).and.include(second.path);
      expect(paths(app)).to.have.length(1);
    });
  }

  it("do not clash where React Router can rank them, or with a module that has left", async () => {
    const app = boot(
      listing("first", [{ path: "/a/:id" }, { children: [{ path: "b" }] }]),
      listing("second", [{ path: "/a/new" }, { path: "/a/*" }, { children: [{ path: "c" }] }]),
    );
    (await app.load(listing("third", [home]))).release();
    await app.load(listing("fourth", [home]));
    expect(paths(app)).to.include("/");
  });

  for (const [list, complaint] of [
    [() => "/a", 'Expected an array of routes, got "/a"'],
    [[null], "Expected a route object, got null"],
    [[<Route path="/a" />], "Expected a route object"],
    [[{ path: 1 }], "A path is a string"],
    [[{ path: "a" }], "must start with a slash"],
    [
      [{ path: "/a", children: [{ path: "b", entre() {} }] }],
      '"/a/b": Unknown key "entre". Did you mean "enter"?',
    ],
    [[{ path: "/a", module: undefined }], "Do two files import each other?"],
    [[{ path: "/a", module: "counter" }], "Give the reference"],
    [[{ path: "/a", module: 7 }], "Expected: factory"],
    [[{ path: "/:id", module: ({ id }) => keyed(Counter, id) }], "use keyedBy"],
    [[{ path: "/:id", module: Counter, keyedBy: "slug" }], 'keyedBy "slug"'],
    [[{ path: "/a", enter: Promise.resolve() }], "no function"],
    [[{ path: "/a", status: "404" }], "HTTP status"],
    [[{ path: "/a", children: [{ path: "/b" }] }], 'Absolute route path "/b"'],
  ]) {
    it(`are refused with: ${complaint}`, async () => {
      const error = await boot()
        .load(listing("wrong", list))
        .catch((thrown) => thrown);
      expect(error).to.include({ module: "wrong", feature: "routes" });
      expect(error.problem).to.include(complaint);
    });
  }
});
