import fc from "fast-check";
import { useCleanConsole } from "../support/console.js";
import { play, session } from "./session/play.js";

// CAMPAIGN_SECONDS=300 is the long mode, with a new seed each time. CAMPAIGN_SEED repeats a run.
const seconds = Number(process.env.CAMPAIGN_SECONDS ?? 0);
const seed = Number(process.env.CAMPAIGN_SEED ?? (seconds ? Date.now() % 2 ** 31 : 1));

/** A move is an edit of the cart in the first tab, unless it says otherwise. */
const movesOf = (...moves) =>
  moves.map((move) => ({ what: "edit", tab: 0, place: "cart", field: "a", choice: 0, ...move }));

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
    it(`keeps no old user when a ${what} crosses the write of a tab that it has not heard from`, () =>
      play({ storage: "web", tabs: 2, moves: movesOf({ what, choice: 3 }) }));
  }

  it("loses no change when a third tab's write lands while a repair is reading", () => {
    const steps = (...choices) => choices.map((choice) => ({ what: "step", choice }));
    const moves = movesOf(
      { what: "resetOne" },
      { tab: 1, place: "theme" },
      { what: "editTogether", place: "draft#theme" },
      ...steps(10, 4, 10, 0),
      { tab: 2 },
      { tab: 1, place: "draft#" },
      { tab: 2, place: "board#x&y" },
      ...steps(5, 11),
      { what: "editTogether", choice: 1 },
      { what: "editTogether", tab: 2, place: "scope" },
      ...steps(10),
    );
    return play({ storage: "async", tabs: 3, moves });
  });

  for (const [tab, where] of ["one tab", "two tabs"].entries()) {
    it(`keeps no old user when resets in ${where} meet a damaged index at once`, () => {
      allowConsole("[redux-modulist]");
      const moves = movesOf(
        { place: "board#x&y" },
        { place: "cart" },
        { what: "reload" },
        { what: "reset" },
        { what: "resetOne", tab },
        { what: "damage" },
      );
      return play({ storage: "async", tabs: 2, moves });
    });
  }
});
