import { mock } from "node:test";
import { Graph } from "@dagrejs/dagre";
import { act, fireEvent, render, screen } from "@testing-library/react";
import { userEvent } from "@testing-library/user-event";
import { expect } from "chai";
import { renderToString } from "react-dom/server";
import { AppProvider, createApp, keyed, Modulist } from "redux-modulist";
import { Inspector } from "redux-modulist/inspector";
import { useDom } from "../support/dom.js";
import { createDense, createShop, holding } from "./apps.js";
import { drawn, fact, find, frame, heading, inspect, listed, press, select } from "./screen.js";

describe("<Inspector>", () => {
  useDom();
  afterEach(() => mock.restoreAll());

  it("shows an instance's status, kinds, holders, start time, and the chain that holds it", async () => {
    const { app } = createShop();
    inspect(app);
    expect(drawn()).to.eql(app.graph().instances.map(({ label }) => label));
    select("shop.cart");
    expect(fact("Start time")).to.equal("not started");
    await act(() => app.start());
    expect(["Status", "Kinds", "Holders"].map(fact)).to.eql(["ready", "model", "none of its own"]);
    expect(fact("Start time")).to.match(/^[\d.]+ ms$/);
    expect(find("Why it is loaded").textContent).to.include("modules:shell → shop.checkout → shop.cart");
    expect(find("Depends on").textContent).to.include("toasts optional");
  });

  it("follows loads, further holds and releases", async () => {
    const { app, Admin } = createShop();
    await app.start();
    inspect(app);
    const first = await act(() => app.load(Admin));
    select("admin");
    expect(find("Why it is loaded").textContent).to.include("Held by app.load():admin");
    const second = await act(() => app.load(Admin));
    expect(fact("Holders")).to.equal("load ×2");
    await act(async () => first.release());
    expect(fact("Holders")).to.equal("load");
    await act(async () => second.release());
    expect(drawn()).not.to.include("admin");
    expect(heading()).to.equal(undefined);
  });

  it("lays out again for a new instance, but not for a dispatch, a status or a selection", async () => {
    const { app, Cart } = createShop();
    let open;
    const init = () => new Promise<void>((resolve) => (open = resolve));
    await app.start();
    inspect(app);
    const layouts = mock.method(Graph.prototype, "setGraph").mock;
    await act(async () => void app.load(() => Modulist({ name: "slow", lifecycle: () => ({ init }) })));
    expect(layouts.callCount()).to.be.above(0);
    layouts.resetCalls();
    select("slow");
    expect(fact("Status")).to.equal("loading");
    await act(async () => open());
    expect(fact("Status")).to.equal("ready");
    select("shop.cart");
    act(() => void (app.bind(Cart) as any).actions.setCoupon("TEA"));
    expect(find("State").textContent).to.include('coupon: "TEA"');
    expect(layouts.callCount()).to.equal(0);
  });

  it("searches by name, kind and status, and works by keyboard", async () => {
    inspect(createShop().app);
    await userEvent.tab();
    await userEvent.keyboard("disabled");
    expect(listed()).to.eql(["reviews"]);
    await userEvent.keyboard("{Escape}{Escape}SHOP model{Enter}");
    expect([listed(), heading()]).to.eql([["shop.cart", "shop.checkout"], "shop.cart"]);
    await userEvent.keyboard("{ArrowDown}{ArrowDown}");
    expect(heading()).to.equal("shop.checkout");
    await userEvent.keyboard("{Escape}{Escape}{Tab}{End}{ArrowUp}");
    expect(heading()).to.equal("Storage");
    find("Needed by").querySelector("button")!.focus();
    await userEvent.keyboard("{Enter}");
    expect(heading()).to.equal("shop.cart");
    expect(document.activeElement).to.equal(find("Details"));
    await userEvent.keyboard("{Escape}");
    expect(heading()).to.equal(undefined);
  });

  it("draws a neighbourhood alone on request", () => {
    inspect(createShop().app);
    fireEvent.click(screen.getByText("search", { selector: "text" }));
    press("Neighbours only");
    expect(drawn()).to.have.members(["shell", "search", "catalog", "form#search"]);
    press("Deselect");
    expect(drawn()).to.have.length(11);
  });

  it("zooms, pans and fits by button, key, wheel and pointer", () => {
    inspect(createShop().app);
    const view = () =>
      frame()
        .firstElementChild!.getAttribute("transform")!
        .match(/-?[\d.]+/g)!
        .map(Number);
    const [x, y, scale] = view();
    const steps: [() => unknown, at: number, expected: number][] = [
      [() => fireEvent.click(find("Zoom in")), 2, scale * 1.3],
      [() => fireEvent.click(find("Zoom out")), 2, scale / 1.3],
      [() => fireEvent.wheel(frame(), { deltaY: -1e5 }), 2, 2.5],
      [() => fireEvent.keyDown(frame(), { key: "+", ctrlKey: true }), 2, scale],
      ...Object.entries({
        "+": [2, scale * 1.3],
        "=": [2, scale * 1.3],
        "-": [2, scale / 1.3],
        ArrowLeft: [0, x + 80],
        ArrowRight: [0, x - 80],
        ArrowUp: [1, y + 80],
        ArrowDown: [1, y - 80],
      }).map(([key, rest]): any => [() => fireEvent.keyDown(frame(), { key }), ...rest]),
      [
        () => {
          fireEvent.pointerDown(frame(), { clientX: 0, clientY: 0 });
          fireEvent.pointerMove(frame(), { clientX: 30, clientY: 0, buttons: 1 });
          fireEvent.pointerUp(frame());
          fireEvent.pointerMove(frame(), { clientX: 90, clientY: 0, buttons: 1 });
        },
        0,
        x + 30,
      ],
    ];
    for (const [step, at, expected] of steps) {
      step();
      expect(view()[at]).to.be.closeTo(expected, 1e-6);
      fireEvent.keyDown(frame(), { key: "0" });
      expect(view()).to.eql([x, y, scale]);
    }
  });

  it("draws every edge of 200 densely linked modules from left to right", () => {
    const app = createDense(200);
    inspect(app);
    const paths = [...frame().querySelectorAll("path[marker-end]")].map((path) => path.getAttribute("d")!);
    expect(paths).to.have.length(app.graph().edges.length);
    for (const path of paths) {
      const numbers = path.match(/-?[\d.]+/g)!.map(Number);
      expect(numbers[0]).to.be.below(numbers.at(-2)!);
    }
  });

  it("says so when there is too much to draw, and still reaches every instance", () => {
    const Hub = holding("hub", {});
    const Row = holding("row", {}, [Hub]);
    inspect(createApp({ modules: Array.from({ length: 520 }, (_, at) => keyed(Row, `${at}`)) }));
    expect(screen.getByText("Drawing 400 of 521")).to.exist;
    select("hub");
    expect(find("Needed by").textContent).to.include("and 420 more");
    fireEvent.change(find("Search instances"), { target: { value: "#519" } });
    select("row#519");
    expect(drawn()).to.eql(["hub", "row#519"]);
  });

  it("shows names as text", () => {
    const key = "<img src=x onerror=alert(1)>";
    const { container } = inspect(createApp({ modules: [keyed(holding("a", {}), key)] }));
    select(`a#${key}`);
    expect(heading()).to.equal(`a#${key}`);
    expect(container.querySelector("img")).to.equal(null);
  });

  it("takes the nearest app, has no styles in server HTML, and hydrates", () => {
    const page = (
      <AppProvider app={createApp()}>
        <Inspector />
      </AppProvider>
    );
    const container = document.body.appendChild(document.createElement("div"));
    container.innerHTML = renderToString(page);
    expect(container.innerHTML).to.equal('<section aria-label="Module inspector"></section>');
    render(page, { container, hydrate: true });
    expect(screen.getByText("No module is loaded.")).to.exist;
    expect(document.querySelector("style")).to.equal(null);
  });

  it("explains a missing or wrong app", () => {
    expect(() => renderToString(<Inspector />)).to.throw("NO_PROVIDER");
    expect(() => renderToString(<Inspector app={null as any} />)).to.throw("BAD_ARGUMENT");
  });
});
