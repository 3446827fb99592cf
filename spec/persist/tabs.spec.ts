import { expect } from "chai";
import { createApp, inject, keyed, Modulist, own } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { createBrowser, STORAGES } from "../campaign/session/browser.js";
import { add, Cart, CART, cartModel, cartOf, cartWith, edit, editable, flush } from "./support.js";

for (const kind of STORAGES) {
  describe(`two tabs over a storage that is ${kind}`, () => {
    let browser: ReturnType<typeof createBrowser>;
    let faults;
    beforeEach(() => void ([browser, faults] = [createBrowser(kind), []]));
    afterEach(() => browser.close());

    async function until(promise) {
      await browser.drain();
      return promise;
    }

    async function open(modules, options = {}) {
      const features = [persist.with({ storage: browser.open().storage, ...options })];
      const app = createApp({ modules, features, onError: (error) => faults.push(error) });
      await until(app.start());
      return app;
    }

    it("both spare what a spared module owns, though one has never loaded it", async () => {
      const Form = () => Modulist({ name: "form", model: cartModel, persist: {} }, [persist]);
      const Theme = inject([own(Form)], () => Modulist({ name: "theme" }));
      const [one] = [await open([Theme]), await open([Cart])];
      add(one, "dark", "form#theme");
      await until(flush(one));
      await until(one.restart({ except: ["theme"] }));
      expect(browser.texts.get("modulist#form#theme")).to.include("dark");
    });

    it("do not take an entry that has expired for a sign-out", async () => {
      const one = await open([Cart]);
      add(one, "mug");
      await until(flush(one));
      await open([cartWith({ maxAge: 1000 })]);
      const now = Date.now;
      Date.now = () => now() + 5000;
      try {
        expect(cartOf(await open([cartWith({ maxAge: 1000 })])).lines).to.eql([]);
      } finally {
        Date.now = now;
      }
      expect(cartOf(one).lines).to.eql(["mug"]);
    });

    it("come to rest when their serializer gives another text each time", async () => {
      let salt = 0;
      const serializer = {
        stringify: (value) => `${salt++}:${JSON.stringify(value)}`,
        parse: (text) => JSON.parse(text.replace(/^\d+:/, "")),
      };
      const tabs = [await open([Cart], { serializer }), await open([Cart], { serializer })];
      add(tabs[0], "mug");
      tabs[1].bind<any>("cart").actions.setCoupon("A");
      await until(Promise.all(tabs.map(flush)));
      expect(serializer.parse(browser.texts.get(CART)).state).to.eql({ lines: ["mug"], coupon: "A" });
    });

    it("do not revive, from retained state, a key that the other has deleted", async () => {
      const Editable = editable({});
      const [one, two] = [await open([]), await open([Editable])];
      const { release } = await until(one.load(Editable));
      edit(one, (state) => Object.assign(state, { a: 1, b: 2 }));
      await until(flush(one));
      release();
      await until(one.settle());
      edit(two, (state) => delete state.a);
      await until(flush(two));
      await until(one.load(Editable));
      expect(cartOf(one)).to.eql({ b: 2 });
    });

    it("remove a legacy key at a sign-out in the tab that does not know it", async () => {
      browser.texts.set("old", "{");
      const [one] = [
        await open([keyed(Cart, "a")]),
        await open([cartWith({ legacy: { key: "old", parse: JSON.parse } })]),
      ];
      await until(one.restart());
      expect([browser.texts.has("old"), faults.length]).to.eql([false, 1]);
    });
  });
}
