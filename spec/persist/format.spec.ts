import { readFileSync } from "node:fs";
import { expect } from "chai";
import { inject, keyed, Modulist, own } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { cartWith, createDisk, useApps } from "./support.js";

const fixture = JSON.parse(readFileSync(new URL("../fixtures/entries.v1.json", import.meta.url), "utf8"));

describe("entries of format 1", () => {
  const { start, takeFaults } = useApps();
  const model = Modulist.model({ initialState: { text: "" } });
  const Note = () => Modulist({ name: "note", model, persist: {} }, [persist]);
  const Cart = inject([own(Note)], cartWith({ version: 2, pick: ["lines"] }));

  async function open(disk) {
    const app = await start(disk, [Cart, keyed(Note, "a/b")]);
    const scope = app.child({ id: "left", modules: [Note] });
    await scope.start();
    return { app, notes: [app.bind(keyed(Note, "a/b")), app.bind("note#cart"), scope.bind(Note)] };
  }

  it("open, and are all found by a reset", async () => {
    const disk = createDisk(fixture);
    const { app, notes } = await open(disk);
    expect(app.bind(Cart).values.lines).to.eql(["mug"]);
    expect(notes.map(({ values }) => values.text)).to.eql(["keyed", "owned", "in a scope"]);
    (await start(disk, [])).reset();
    expect([...disk.texts]).to.eql([]);
  });

  it("are what is written today", async () => {
    const disk = createDisk({ "modulist#cart": fixture["modulist#.copy/1/cart"] });
    const { app, notes } = await open(disk);
    app.bind(Cart).actions.add("mug");
    ["keyed", "owned", "in a scope"].forEach((text, at) => notes[at].actions.setText(text));
    await app.dispose();
    const sorted = (texts) => ({ ...texts, "modulist#.index": JSON.parse(texts["modulist#.index"]).sort() });
    expect(sorted(Object.fromEntries(disk.texts))).to.eql(sorted(fixture));
    expect(takeFaults()).to.have.length(1);
  });
});
