import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createApp, keyed, Modulist, provideValue } from "redux-modulist";
import { controller } from "../../samples/custom-features/controller.js";
import { Notes, save } from "../../samples/custom-features/notes.js";
import { serveNotes } from "../../samples/custom-features/server.js";
import { BaseUrl, Storage } from "../../samples/custom-features/services.js";
import { useCleanConsole } from "../support/console.js";

describe("the custom-features sample", () => {
  useCleanConsole();

  it("makes actions and selectors of a class, with separate state for each instance", () => {
    class List {
      items: number[] = [];
      add(...more: number[]) {
        this.items.push(...more);
      }
    }
    class Sums extends List {
      get sum() {
        return this.items.reduce((a, b) => a + b, 0);
      }
      double() {
        this.add(this.sum);
      }
    }
    const Adder = () => Modulist({ name: "adder", controller: Sums }, [controller]);
    const app = createApp({ modules: [keyed(Adder, "a"), keyed(Adder, "b")] });
    const { actions, values } = app.bind(keyed(Adder, "a"));
    actions.add(1, 2);
    actions.double();
    expect(values.sum).to.equal(6);
    expect(app.store.getState()["adder#"]).to.eql({ a: { items: [1, 2, 3] }, b: { items: [] } });
    expect(() => Modulist({ name: "x", controller: (() => 1) as never }, [controller])).to.throw(
      "Expected a class",
    );
  });

  it("applies what an async method sets and returns, beside the changes made meanwhile", async () => {
    class Search {
      isBusy = false;
      found = "";
      count = 0;
      bump() {
        this.count++;
      }
      async find(term: string) {
        this.isBusy = true;
        await Promise.resolve();
        this.bump();
        return { found: term, isBusy: false };
      }
    }
    const Finder = () => Modulist({ name: "finder", controller: Search }, [controller]);
    const app = createApp({ modules: [Finder] });
    const { actions, values } = app.bind(Finder);
    const finding = actions.find("mug");
    expect(values.isBusy).to.equal(true);
    actions.bump();
    await finding;
    expect(app.store.getState().finder).to.eql({ isBusy: false, found: "mug", count: 2 });
  });

  it("stores, batches and fetches for one action, and shows a failed request", async () => {
    const server = await serveNotes();
    const stored: string[][] = [];
    const storage = { setItem: (...entry: string[]) => stored.push(entry) };
    const app = createApp({
      modules: [Notes],
      bindings: [provideValue(BaseUrl, server.url), provideValue(Storage, storage)],
    });
    const { actions, values } = app.bind(Notes);
    actions.write("One");
    await app.store.dispatch(save(app.get(Notes), "One"));
    await app.store.dispatch(save(app.get(Notes), " ")).finally(server.close);
    expect({ ...values }).to.eql({ items: ["One"], count: 1, draft: "", problem: "A note needs some text." });
    expect(stored).to.eql([
      ["last note", '"One"'],
      ["last note", '" "'],
    ]);
  });

  it("runs in Node and prints what its comments say", function () {
    this.timeout(60_000);
    const file = "samples/custom-features/index.ts";
    const promised = [...readFileSync(file, "utf8").matchAll(/^console\.log.*\/\/ (.*)$/gm)].map(
      ([, line]) => line,
    );
    const flags = [
      "--import",
      "./spec/support/register.js",
      "--conditions=modulist-source",
      "--no-deprecation",
    ];
    const printed = execFileSync(process.execPath, [...flags, file], { encoding: "utf8" });
    expect(promised).to.have.length(3);
    expect(printed.trim().split(/\r?\n/)).to.eql(promised);
  });
});
