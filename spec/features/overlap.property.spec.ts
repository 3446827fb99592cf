import { expect } from "chai";
import fc from "fast-check";
import { createApp, effect, Modulist } from "redux-modulist";
import { useCleanConsole } from "../support/console.js";

const KEYS = ["a", "b", "c"];
const turn = () => new Promise(setImmediate);

/** What the manual promises, with no promises in it. Calls are numbered in the order in which they are made. */
class Expected {
  log = [];
  inFlight = [];
  started = [];
  /** How the last call ended: under `undefined` of all, else of that key. */
  ended = new Map();
  outcomes = new Map();
  joined = new Map();
  failures = 0;

  constructor(
    readonly overlap,
    readonly isKeyed,
  ) {}

  rivalsOf = (key) => this.inFlight.filter((call) => !this.isKeyed || call.key === key);

  call(id, key) {
    const rivals = this.rivalsOf(key);
    if (this.overlap === "first" && rivals.length) return void this.joined.set(id, rivals[0].id);
    if (this.overlap === "latest") this.abort(rivals);
    this.inFlight.push({ id, key });
    if (this.overlap !== "queue" || !rivals.length) this.started.push(id);
  }

  abort(calls) {
    for (const { id } of calls) this.outcomes.set(id, "aborted");
    this.inFlight = this.inFlight.filter((call) => !calls.includes(call));
  }

  end(id, status) {
    if (status === "rejected") this.failures++;
    const call = this.inFlight.find((each) => each.id === id);
    if (!call) return;
    this.inFlight = this.inFlight.filter((each) => each !== call);
    this.outcomes.set(id, status);
    this.ended.set(undefined, status).set(call.key, status);
    if (status === "fulfilled") this.log = [...this.log, id];
    const [next] = this.rivalsOf(call.key);
    if (this.overlap === "queue" && next) this.started.push(next.id);
  }

  leave() {
    this.abort(this.inFlight);
    this.ended.clear();
  }

  status(given) {
    const key = this.isKeyed ? given : undefined;
    const isPending = this.inFlight.some((call) => key === undefined || call.key === key);
    return isPending ? "pending" : (this.ended.get(key) ?? "idle");
  }

  outcome = (id) => this.outcomes.get(this.joined.get(id) ?? id);
}

const ending = fc.record({ at: fc.nat(), status: fc.constantFrom("fulfilled", "fulfilled", "rejected") });
const move = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ calls: fc.array(fc.constantFrom(...KEYS), { minLength: 1, maxLength: 3 }) }),
  },
  // Those of one move are answered in one tick.
  { weight: 5, arbitrary: fc.record({ endings: fc.array(ending, { minLength: 1, maxLength: 3 }) }) },
  { weight: 1, arbitrary: fc.record({ leave: fc.constantFrom("reset all", "reset it", "unload") }) },
);

/** Each call is listed while it is open. A step that is out of turn throws. */
const steps = Object.fromEntries(
  ["pending", "fulfilled", "rejected", "aborted"].map((step) => [
    step,
    (state, { meta: { arg } }) => {
      if (state.open.includes(arg.id) === (step === "pending")) throw new Error(`${step} is out of turn.`);
      state.open = step === "pending" ? [...state.open, arg.id] : state.open.filter((id) => id !== arg.id);
      if (step === "fulfilled") state.log.push(arg.id);
    },
  ]),
);

async function play(overlap, isKeyed, hasSteps, moves) {
  const [open, started, outcomes, faults] = [[], [], [], []];
  async function save({ id }, { signal: _ }) {
    started.push(id);
    await new Promise((fulfilled, rejected) => open.push({ id, fulfilled, rejected }));
    return hasSteps || ((state) => void state.log.push(id));
  }
  const options = { overlap, key: isKeyed ? ({ key }) => key : undefined, ...(hasSteps && steps) };
  const effects = { save: overlap ? effect(save, options) : save };
  const Rows = () =>
    Modulist({ name: "rows", model: Modulist.model({ initialState: { log: [], open: [] }, effects }) });
  const app = createApp({ onError: (error) => faults.push(error) });
  const expected = new Expected(overlap ?? "latest", isKeyed);
  let hold = await app.load(Rows);

  async function apply({ calls = [], endings = [], leave }) {
    for (const key of calls) {
      const id = outcomes.push(undefined) - 1;
      expected.call(id, key);
      app.store.dispatch(hold.module.actions.save({ id, key })).then(
        (result) => (outcomes[id] = result ? "fulfilled" : "aborted"),
        () => (outcomes[id] = "rejected"),
      );
    }
    for (const { at, status } of endings.slice(0, open.length)) {
      const [run] = open.splice(at % open.length, 1);
      expected.end(run.id, status);
      run[status](new Error("no"));
    }
    if (leave) expected.leave();
    if (leave === "unload") {
      hold.release();
      hold = await app.load(Rows);
    } else if (leave) {
      app.reset(...(leave === "reset it" ? [Rows] : []));
      expected.log = [];
    }
    await turn();

    const { values } = app.bind(Rows);
    const keys = [undefined, ...KEYS];
    expect(values.log).to.eql(expected.log);
    if (hasSteps) expect(values.open).to.eql(expected.inFlight.map(({ id }) => id));
    expect(started).to.eql(expected.started);
    expect(keys.map((key) => values.effect("save", key).status)).to.eql(
      keys.map((key) => expected.status(key)),
    );
    expect(outcomes).to.eql(outcomes.map((_, id) => expected.outcome(id)));
    expect(faults).to.have.length(expected.failures);
  }

  for (const each of moves) await apply(each);
  while (open.length) await apply({ endings: [{ at: 0, status: "fulfilled" }] });
  expect(outcomes).to.not.include(undefined);
  await app.settle();
  await app.dispose();
}

describe("effects, in any order of calls, answers, failures, resets and unloads", function () {
  this.timeout(60_000);
  const { allowConsole } = useCleanConsole();

  const variants = ["latest", "all", "queue", "first"].flatMap((overlap) => [
    [overlap, false],
    [overlap, true],
    [overlap, true, true],
  ]);
  for (const [overlap, isKeyed, hasSteps] of [[undefined, false], ...variants]) {
    const what = overlap
      ? `"${overlap}"${isKeyed ? " and a key" : ""}${hasSteps ? " and step reducers" : ""}`
      : "a bare function";
    it(`match a simple model, and settle every promise, with ${what}`, async () => {
      if (overlap === "queue") allowConsole("waited in the queue");
      const holds = fc.asyncProperty(fc.array(move, { maxLength: 25, size: "max" }), (moves) =>
        play(overlap, isKeyed, hasSteps, moves),
      );
      await fc.assert(holds, { seed: 2026, numRuns: 40 });
    });
  }
});
