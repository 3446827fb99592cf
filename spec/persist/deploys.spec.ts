import { expect } from "chai";
import { failure, throwing } from "../app/support.js";
import { useCleanConsole } from "../support/console.js";
import {
  add,
  Cart,
  CART,
  cartOf,
  cartWith,
  createDisk,
  edit,
  editable,
  entry,
  flush,
  useApps,
} from "./support.js";

describe("an entry, when its declaration changes", () => {
  useCleanConsole();
  const { start, takeFaults } = useApps();
  const second = { version: 2, migrate: ({ lines }) => ({ lines }) };
  const broken = { lifecycle: () => ({ init: throwing("Broken") }) };

  it("is not migrated by a load that fails", async () => {
    const text = entry({ lines: ["mug"] });
    const disk = createDisk({ [CART]: text });
    const app = await start(disk, []);
    await failure(app.load(cartWith(second, broken)));
    await flush(app);
    expect([disk.texts.get(CART), takeFaults().length]).to.eql([text, 1]);
  });

  it("is migrated by a hot swap only if that starts", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["mug"] }) });
    const app = await start(disk);
    await failure(app.replace(Cart, cartWith(second, broken)));
    add(app, "tea");
    await flush(app);
    expect([disk.texts.get(CART), takeFaults().length]).to.eql([
      entry({ lines: ["mug", "tea"], coupon: "" }),
      1,
    ]);
    await app.replace(Cart, cartWith(second));
    expect(JSON.parse(disk.texts.get(CART))).to.include({ version: 2 });
  });

  it("loses at once what `omit` now lists", async () => {
    const disk = createDisk({ [CART]: entry({ lines: ["mug"], coupon: "secret" }) });
    await start(disk, [cartWith({ omit: ["coupon"] })]);
    expect(disk.stateAt(CART)).to.eql({ lines: ["mug"] });
  });

  it("keeps a key that a tab with another release has added", async () => {
    const disk = createDisk();
    const [older, newer] = [await start(disk, [cartWith({ pick: ["lines"] })]), await start(disk)];
    newer.bind<any>("cart").actions.setCoupon("A");
    await flush(newer);
    for (const line of ["mug", "tea"]) {
      add(older, line);
      await flush(older);
    }
    expect(disk.stateAt(CART)).to.eql({ lines: ["mug", "tea"], coupon: "A" });
  });

  it("gives a newly picked path its default, and keeps a deleted one deleted", async () => {
    const initial = { view: { size: 1, zoom: 1, tone: 1 } };
    const disk = createDisk();
    const first = await start(disk, [editable(initial, { pick: ["view.size", "view.zoom"] })]);
    edit(first, ({ view }) => delete view.size);
    await flush(first);
    const next = await start(disk, [editable(initial, { pick: ["view.size", "view.zoom", "view.tone"] })]);
    expect(cartOf(next)).to.eql({ view: { zoom: 1, tone: 1 } });
  });

  it("has its legacy key removed by the next visit, if a page closed before that", async () => {
    const disk = createDisk({ old: '{"lines":["old"]}', [CART]: entry({ lines: ["new"] }) });
    const app = await start(disk, [cartWith({ legacy: { key: "old", parse: JSON.parse } })]);
    expect([cartOf(app).lines, disk.texts.has("old")]).to.eql([["new"], false]);
  });
});
