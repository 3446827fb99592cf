import { act, render } from "@testing-library/react";
import { expect } from "chai";
import { StrictMode } from "react";
import { renderToString } from "react-dom/server";
import { AppProvider, AppScope, createApp, keyed, Modulist, useModule, useModuleState } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { useDom } from "../support/dom.js";
import { add, Cart, CART, cartModel, cartOf, cartWith, entry, flush, nextTask, useApps } from "./support.js";

const stateAt = (key) => JSON.parse(localStorage.getItem(key) ?? "{}").state;

/** Changes the storage as another tab would. Returns the function that delivers the event. */
function inOtherTab(key, newValue) {
  const oldValue = key && localStorage.getItem(key);
  if (key === null) localStorage.clear();
  else if (newValue === null) localStorage.removeItem(key);
  else localStorage.setItem(key, newValue);
  const event = new StorageEvent("storage", { key, oldValue, newValue, storageArea: localStorage });
  return () => void window.dispatchEvent(event);
}

describe("stored modules in a page", () => {
  const { make, start, takeFaults } = useApps();
  useDom();

  const Lines = () => <p>{useModuleState(useModule(Cart)).lines.join()}</p>;

  it("use localStorage with no setup, and are written when the page is hidden", async () => {
    const app = createApp({ modules: [Cart] });
    await app.start();
    add(app, "mug");
    window.dispatchEvent(new window.Event("pagehide"));
    expect({ ...localStorage }).to.eql({ [CART]: entry({ lines: ["mug"], coupon: "" }) });
    app.reset();
    expect(localStorage.length).to.equal(0);
    await app.dispose();
  });

  for (const [name, get] of Object.entries({ blocked: () => JSON.parse("Denied"), missing: () => null })) {
    it(`run on where localStorage is ${name}`, async () => {
      const real = Object.getOwnPropertyDescriptor(window, "localStorage");
      Object.defineProperty(window, "localStorage", { get, configurable: true });
      try {
        const app = await start(undefined);
        add(app, "mug");
        await app.dispose();
        expect([cartOf(app).lines, takeFaults().length]).to.eql([["mug"], 1]);
      } finally {
        Object.defineProperty(window, "localStorage", real);
      }
    });
  }

  it("hydrate with the server's state, and then show the stored one", async () => {
    const server = createApp({ modules: [Cart] });
    const page = (app) => (
      <AppProvider app={app}>
        <Lines />
      </AppProvider>
    );
    const container = document.body.appendChild(document.createElement("div"));
    container.innerHTML = renderToString(page(server));
    await server.dispose();
    localStorage.setItem(CART, entry({ lines: ["mug"] }));
    const app = await start(undefined, [Cart], { snapshot: server.snapshot() });
    render(page(app), { container, hydrate: true });
    expect(container.textContent).to.equal("mug");
  });

  it("come back in an <AppScope>, under StrictMode", async () => {
    localStorage.setItem("modulist#.scope/left/cart", entry({ lines: ["mug"] }));
    const { container } = render(
      <StrictMode>
        <AppProvider app={await start(undefined, [])}>
          <AppScope id="left" modules={[Cart]}>
            <Lines />
          </AppScope>
        </AppProvider>
      </StrictMode>,
    );
    await act(() => nextTask());
    expect(container.textContent).to.equal("mug");
  });

  describe("beside another tab", () => {
    it("follow its change with no echo, and keep a key that they have changed themselves", async () => {
      const app = await start(undefined);
      const text = `${entry({ lines: ["mug"], coupon: "" })} `;
      inOtherTab(CART, text)();
      await flush(app);
      expect([cartOf(app).lines, localStorage.getItem(CART)]).to.eql([["mug"], text]);

      app.bind(Cart).actions.setCoupon("A");
      inOtherTab(CART, entry({ lines: ["bowl"], coupon: "" }))();
      await flush(app);
      expect(stateAt(CART)).to.eql({ lines: ["bowl"], coupon: "A" });
    });

    it("lose a key that it has deleted", async () => {
      localStorage.setItem(CART, entry({ token: "secret" }));
      const app = await start(undefined);
      inOtherTab(CART, entry({}))();
      expect(cartOf(app)).to.eql({ lines: [], coupon: "" });
    });

    for (const key of [CART, null]) {
      it(`follow its ${key ? "reset" : "clear()"} with a whole reset, effects in flight included`, async () => {
        let answer;
        const model = Modulist.model({
          initialState: { lines: [], coupon: "" },
          effects: { fetch: () => new Promise((resolve) => (answer = resolve)) },
        });
        localStorage.setItem(CART, entry({ lines: ["mine"] }));
        const app = await start(undefined, [cartWith({ pick: ["lines"] }, { model })]);
        const { actions } = app.bind("cart");
        actions.setCoupon("mine");
        actions.fetch();
        await nextTask();
        inOtherTab(key, null)();
        answer({ lines: ["mine"] });
        await app.settle();
        await flush(app);
        expect([cartOf(app), localStorage.length]).to.eql([{ lines: [], coupon: "" }, 0]);
      });
    }

    it("follow its reset of a module that had no entry yet", async () => {
      const app = await start(undefined);
      add(app, "mine");
      inOtherTab("modulist#.reset", JSON.stringify([CART]))();
      inOtherTab("modulist#.reset", null)();
      await flush(app);
      expect([cartOf(app).lines, localStorage.length]).to.eql([[], 0]);
    });

    describe("that signs out", () => {
      const plain = (name) => () => Modulist({ name, model: cartModel });
      const modules = [Cart, plain("notes"), plain("theme")];
      const linesOf = (app) => ["cart", "notes", "theme"].map((name) => app.bind(name).values.lines.length);

      /** Has another app reset, and gives the storage events that a browser would send for that. */
      async function eventsOf(...args) {
        const other = await start(undefined, modules);
        const events = [];
        const { prototype } = window.Storage;
        const real = { setItem: prototype.setItem, removeItem: prototype.removeItem };
        for (const [name, method] of Object.entries(real)) {
          prototype[name] = function (key, newValue = null) {
            const oldValue = this.getItem(key);
            method.call(this, key, newValue);
            if (oldValue !== newValue) events.push({ key, oldValue, newValue, storageArea: this });
          };
        }
        try {
          other.reset(...args);
        } finally {
          Object.assign(prototype, real);
        }
        await other.dispose();
        return () => events.forEach((event) => window.dispatchEvent(new StorageEvent("storage", event)));
      }

      for (const [args, left] of [
        [[], [0, 0, 0]],
        [[{ except: [modules[2]] }], [0, 0, 1]],
        [[{ except: ["cart"] }], [1, 0, 0]],
        [[{ only: ["cart", "notes"] }], [0, 1, 1]],
        [[modules[1]], [1, 1, 1]],
      ]) {
        it(`leave ${left} lines in a stored module and two others, as its reset asks`, async () => {
          const app = await start(undefined, modules);
          for (const name of ["cart", "notes", "theme"]) add(app, "mine", name);
          await flush(app);
          (await eventsOf(...args))();
          await flush(app);
          expect([linesOf(app), localStorage.length]).to.eql([left, left[0]]);
        });
      }

      it("take back a first write of a module that the other tab does not have", async () => {
        const app = await start(undefined, [keyed(Cart, "a")]);
        add(app, "mine", "cart#a");
        const deliver = await eventsOf();
        await flush(app);
        deliver();
        expect([app.bind("cart#a").values.lines, localStorage.length]).to.eql([[], 0]);
      });
    });

    it("take back a write that crossed its reset", async () => {
      localStorage.setItem(CART, entry({ lines: ["mine"] }));
      const app = await start(undefined);
      add(app, "more");
      const deliver = inOtherTab(CART, null);
      await flush(app);
      deliver();
      expect([cartOf(app).lines, localStorage.length]).to.eql([[], 0]);
    });

    it("keep the instances that it has not reset", async () => {
      for (const key of [CART, `${CART}#a`]) localStorage.setItem(key, entry({ lines: ["mine"] }));
      const app = await start(undefined, [Cart, keyed(Cart, "a")]);
      inOtherTab(CART, null)();
      expect([cartOf(app).lines, app.bind("cart#a").values.lines, localStorage.length]).to.eql([
        [],
        ["mine"],
        1,
      ]);
    });

    it("lose retained state, and what an unmounted scope has kept", async () => {
      const key = "modulist#.scope/left/cart";
      for (const each of [CART, key]) localStorage.setItem(each, entry({ lines: ["mine"] }));
      const app = await start(undefined, []);
      (await app.load(Cart)).release();
      for (const each of [CART, key]) inOtherTab(each, null)();
      const scope = app.child({ id: "left", modules: [Cart], preloadedState: { cart: { lines: ["mine"] } } });
      await scope.start();
      expect([cartOf(app), cartOf(scope).lines]).to.eql([undefined, []]);
    });

    it("catch up when they come back from the back-forward cache", async () => {
      localStorage.setItem(CART, entry({ lines: ["mine"] }));
      const app = await start(undefined, [Cart, keyed(Cart, "a")]);
      inOtherTab(CART, null);
      inOtherTab(`${CART}#a`, entry({ lines: ["new"] }));
      window.dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true }));
      expect([cartOf(app).lines, app.bind("cart#a").values.lines]).to.eql([[], ["new"]]);
    });

    it("ignore it when they use another storage", async () => {
      const app = make(sessionStorage);
      await app.start();
      add(app, "mug");
      await app.feature(persist).flush();
      inOtherTab(CART, null)();
      expect(cartOf(app).lines).to.eql(["mug"]);
    });
  });
});
