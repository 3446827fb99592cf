import { expect } from "chai";
import fc from "fast-check";
import { keyed } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";
import { add, Cart, CART, createDisk, flush, nextTask, useApps } from "./support.js";

const KEYS = ["a", "b"];

describe("stored modules on a storage that answers in any order", () => {
  useCleanConsole();
  const { start } = useApps();
  const step = fc.tuple(
    fc.constantFrom("add", "add", "toggle", "flush", "answer", "answer", "answer", "resetAll", "resetOne"),
    fc.constantFrom(...KEYS),
    fc.nat(3),
  );

  it("end with every change since the last reset, and with an index of just those entries", async function () {
    this.timeout(60_000);
    const holds = async (steps) => {
      const disk = createDisk();
      const app = await start(disk, []);
      const expected = { a: [], b: [] };
      const loads = new Map();
      const load = (key) => loads.has(key) || loads.set(key, app.load(keyed(Cart, key)));
      disk.slow();
      for (const [at, [what, key, choice]] of steps.entries()) {
        if (what === "add") {
          load(key);
          add(app, at, keyed(Cart, key));
          expected[key].push(at);
        } else if (what === "toggle") {
          if (loads.has(key)) loads.get(key).release();
          if (!loads.delete(key)) load(key);
        } else if (what === "flush") void flush(app);
        else if (what === "answer") await disk.answerOne(choice);
        else {
          app.reset(what === "resetOne" ? { only: [`cart#${key}`] } : { except: [] });
          for (const each of what === "resetOne" ? [key] : KEYS) expected[each] = [];
        }
      }
      await nextTask();
      await Promise.all([app.dispose(), disk.answer()]);
      for (const key of KEYS) expect(disk.stateAt(`${CART}#${key}`)?.lines ?? []).to.eql(expected[key]);
      const index = JSON.parse(disk.texts.get("modulist#.index") ?? "[]");
      expect(index).to.have.members([...disk.texts.keys()].filter((key) => key.startsWith(CART)));
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 30, size: "max" }), holds), {
      seed: 11,
      numRuns: 300,
    });
  });
});
