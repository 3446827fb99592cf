import fc from "fast-check";
import { useCleanConsole } from "../support/console.js";
import { play, session } from "./session/play.js";

// CAMPAIGN_SECONDS=300 is the long mode, with a new seed each time. CAMPAIGN_SEED repeats a run.
const seconds = Number(process.env.CAMPAIGN_SECONDS ?? 0);
const seed = Number(process.env.CAMPAIGN_SEED ?? (seconds ? Date.now() % 2 ** 31 : 1));

describe("a browser session", () => {
  const { allowConsole } = useCleanConsole();

  it("loses no change and keeps no old user, over any tabs, storages, delays and faults", async function () {
    this.timeout(120_000 + seconds * 2000);
    allowConsole("[redux-modulist]");
    const end = Date.now() + seconds * 1000;
    let rounds = 0;
    do await fc.assert(fc.asyncProperty(session, play), { seed: seed + rounds++, numRuns: 200 });
    while (Date.now() < end);
    if (seconds) console.log(`${rounds * 200} sessions passed, from seed ${seed}.`);
  });

  for (const what of ["reset", "restart"]) {
    it(`keeps no old user when a ${what} crosses the write of a tab that it has not heard from`, () => {
      const moves = [{ what, tab: 0, place: "cart", field: "a", choice: 3 }];
      return play({ storage: "web", tabs: 2, moves });
    });
  }

  for (const [tab, where] of ["one tab", "two tabs"].entries()) {
    it(`keeps no old user when resets in ${where} meet a damaged index at once`, () => {
      allowConsole("[redux-modulist]");
      const moves = [
        { what: "edit", place: "board#x&y" },
        { what: "edit" },
        { what: "reload" },
        { what: "reset" },
        { what: "resetOne", tab },
        { what: "damage" },
      ].map((move) => ({ tab: 0, place: "cart", field: "a", choice: 0, ...move }));
      return play({ storage: "async", tabs: 2, moves });
    });
  }
});
