import { expect } from "chai";
import { keyed } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, Cart, CART, cartOf, cartWith, createDisk, entry, flush, useApps } from "./support.js";

const copy = (count) => `modulist#.copy/${count}/cart`;
const refuse = (message) => () => {
  throw new Error(message);
};

describe("a fault in stored state", () => {
  useCleanConsole();
  const { start, takeFaults } = useApps();
  const messages = () => takeFaults().map(({ error }) => error.message);

  const unusable = [
    ["", {}, "is damaged"],
    ['{"format":1,"vers', {}, "is damaged"],
    ["null", {}, "is damaged"],
    [entry([1]), {}, "unlike the module's state"],
    [entry({}), { version: 2 }, "no `migrate`"],
    [entry({}), { version: 2, migrate: refuse("Oops") }, "Oops"],
    [entry({}), { version: 2, migrate: () => undefined }, "gives undefined"],
  ] as const;
  for (const [text, declaration, problem] of unusable) {
    it(`keeps a copy of ${JSON.stringify(text)} ("${problem}"), and stores later changes`, async () => {
      const disk = createDisk({ [CART]: text });
      const app = await start(disk, [cartWith(declaration)]);
      expect(disk.texts.get(CART)).to.equal(text);
      add(app, "mug");
      await flush(app);
      const [fault, ...others] = takeFaults();
      expect([fault.module, fault.feature, fault.error.code, others]).to.eql([
        "cart",
        "persist",
        "STATE_CLASH",
        [],
      ]);
      expect(fault.error.message).to.include(problem).and.include(copy(1));
      expect([disk.texts.get(copy(1)), disk.stateAt(CART).lines]).to.eql([text, ["mug"]]);
    });
  }

  it("never overwrites an earlier copy, nor makes the same copy twice", async () => {
    const disk = createDisk({ [CART]: "newer", [copy(1)]: "older" });
    await start(disk);
    await start(disk);
    expect([1, 2, 3].map((count) => disk.texts.get(copy(count)))).to.eql(["older", "newer", undefined]);
    expect(takeFaults()).to.have.length(2);
  });

  for (const text of [entry({ lines: ["new"] }, 2), '{"format":2}']) {
    it(`leaves the entry ${text} of a newer release alone`, async () => {
      const disk = createDisk({ [CART]: text });
      const app = await start(disk);
      add(app, "mug");
      await app.dispose();
      expect([cartOf(app).lines, disk.writes]).to.eql([["mug"], []]);
      expect(messages().join()).to.match(/^[^,]*, feature "persist": .* comes from a newer release/);
    });
  }

  it("does not write over damaged text when there is no room for a copy", async () => {
    const disk = createDisk({ [CART]: "{" });
    const storage = {
      ...disk,
      setItem: (key, text) => (key === copy(1) ? refuse("Full") : disk.setItem)(key, text),
    };
    const app = await start(storage);
    add(app, "mug");
    await app.dispose();
    expect(disk.texts.get(CART)).to.equal("{");
    expect(messages().join()).to.include("Full").and.include("changes are not stored");
  });

  it("leaves legacy text that cannot be parsed where it is", async () => {
    const disk = createDisk({ old: "{" });
    const app = await start(disk, [cartWith({ legacy: { key: "old", parse: JSON.parse } })]);
    add(app, "mug");
    await flush(app);
    expect([disk.texts.get("old"), disk.stateAt(CART).lines]).to.eql(["{", ["mug"]]);
    expect(messages().join()).to.include('"old" could not be parsed');
  });

  it("keeps legacy text until the entry is written", async () => {
    const disk = createDisk({ old: '{"coupon":"A"}' });
    const Old = cartWith({ legacy: { key: "old", parse: JSON.parse } });
    const app = await start({ ...disk, setItem: refuse("Full") }, [Old]);
    expect([cartOf(app).coupon, disk.texts.has("old"), messages()]).to.eql(["A", true, ["Full"]]);
  });

  it("remembers what a full storage refused, and writes it when there is room", async () => {
    const disk = createDisk();
    const storage = { ...disk, setItem: () => Promise.reject(new Error("Full")) };
    const app = await start(storage, []);
    const first = await app.load(keyed(Cart, "a"));
    add(app, "mug", "cart#a");
    first.release();
    await flush(app);
    expect(messages()).to.eql(["Full"]);
    await app.load(keyed(Cart, "a"));
    expect(app.bind("cart#a").values.lines).to.eql(["mug"]);
    storage.setItem = disk.setItem;
    await flush(app);
    expect(disk.stateAt(`${CART}#a`).lines).to.eql(["mug"]);
  });

  it("writes nothing over an entry that it could not read, and reads it again at the next change", async () => {
    const text = entry({ lines: ["mug"], coupon: "A" });
    const disk = createDisk({ [CART]: text });
    const storage = { ...disk, getItem: refuse("Busy") as any };
    const app = await start(storage);
    app.bind(Cart).actions.setCoupon("B");
    await flush(app);
    expect([disk.writes, messages()]).to.eql([[], ["Busy"]]);
    storage.getItem = disk.getItem;
    app.bind(Cart).actions.setCoupon("C");
    await flush(app);
    expect([disk.stateAt(CART), disk.texts.get(copy(1))]).to.eql([{ lines: ["mug"], coupon: "C" }, text]);
  });

  it("reports a serializer that throws or gives no text", async () => {
    for (const stringify of [refuse("Oops"), () => undefined]) {
      const app = await start(createDisk(), [Cart], { serializer: { parse: JSON.parse, stringify } });
      add(app, "mug");
      await app.dispose();
      expect(messages()).to.have.length(1);
    }
  });

  it("reports a damaged index, and writes a new one", async () => {
    const disk = createDisk({ "modulist#.index": "{" });
    const app = await start(disk);
    add(app, "mug");
    await flush(app);
    expect([disk.texts.get("modulist#.index"), takeFaults().length]).to.eql([JSON.stringify([CART]), 1]);
  });
});
