import fc from "fast-check";
import { play } from "./play.js";
import { scenario } from "./scenarios.js";

// CAMPAIGN_SECONDS=300 is the long mode, with a new seed each time. CAMPAIGN_SEED repeats a run.
const seconds = Number(process.env.CAMPAIGN_SECONDS ?? 0);
const seed = Number(process.env.CAMPAIGN_SEED ?? (seconds ? Date.now() % 2 ** 31 : 1));

describe("the fault campaign", () => {
  it("keeps every invariant over random graphs, interleavings, faults and re-entrant calls", async function () {
    this.timeout(120_000 + seconds * 2000);
    const end = Date.now() + seconds * 1000;
    let rounds = 0;
    do await fc.assert(fc.asyncProperty(scenario, play), { seed: seed + rounds++, numRuns: 500 });
    while (Date.now() < end);
    if (seconds) console.log(`${rounds * 500} scenarios passed, from seed ${seed}.`);
  });
});
