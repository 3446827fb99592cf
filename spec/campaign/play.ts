import { setImmediate as nextTask } from "node:timers/promises";
import { createApp, keyed, ModulistError } from "redux-modulist";
import { checkAtRest, checkState, isRetained, reachable } from "./invariants.js";
import { tidy } from "./scenarios.js";
import { createWorld } from "./world.js";

/** Plays a scenario against a real app beside a model of it, and throws at the first difference. */
export async function play({ blueprints, started, steps }) {
  const plans = tidy(blueprints);
  const world = createWorld(plans);
  const { refs, installed, pass, check } = world;
  const model = {
    phase: "idle",
    holds: plans
      .filter((plan) => plan.listed && !plan.lazy)
      .map(({ at }) => ({ ref: refs[at], ready: true })),
    /** The state of each instance that has any but the initial one. */
    counts: new Map(),
    /** For each factory, the newest swap. */
    swaps: new Map(),
    unreported: new Set(),
    unsettled: new Set(),
  };
  const heard = (error) => {
    for (let at = error; at; at = at.cause) model.unreported.delete(at);
  };

  let beingReported = 0;
  const resets: ((instance: string) => boolean)[] = [];
  /** A reducer, so that the model changes at the very moment at which the state should. */
  function follow(_, { type, payload }) {
    const target = installed.get(type.replace(/\/bump$/, ""));
    if (target && target === payload) {
      const count = (model.counts.get(target.instance)?.count ?? 0) + 1;
      model.counts.set(target.instance, { count, made: target });
    }
    for (const [instance, { made }] of model.counts) {
      const left = /^@modulist\/(unload|replace)/.test(type) && !installed.has(instance) && !isRetained(made);
      if (type === "@modulist/reset" ? resets.at(-1)(instance) : left) {
        model.counts.delete(instance);
      }
    }
    return null;
  }

  const app = createApp({
    modules: plans.map((plan) => plan.listed && refs[plan.at]),
    reducer: { follow },
    middleware: (getDefault) => getDefault({ immutableCheck: false, serializableCheck: false }),
    onError(error) {
      heard(error);
      const known = error.code === "DISABLED" || (error.cause ?? error).message.startsWith("Planted");
      check(known, `onError heard ${error.stack}`);
      beingReported++;
      pass("onError");
      beingReported--;
    },
    onStatus({ phase }) {
      if (model.phase !== "disposed") model.phase = phase === "failed" ? "idle" : "running";
      pass("onStatus");
    },
  });
  app.store.subscribe(() => pass("subscriber"));

  function watch(label, promise, onDone = () => {}, onFailed = () => {}) {
    const entry = { label };
    model.unsettled.add(entry);
    const failed = (error) => {
      check(error instanceof ModulistError, `${label} rejected with ${error?.stack}`);
      onFailed();
    };
    promise.then(onDone, failed).then(() => model.unsettled.delete(entry));
  }

  const planAt = (at) => plans[at % plans.length];
  const refAt = (at, key) => (key === undefined ? refs[planAt(at).at] : keyed(refs[planAt(at).at], key));
  const drop = (release) => void (model.holds = model.holds.filter((each) => each.release !== release));
  const nameOf = ({ at }, key) => `group${at % 2}.m${at}${key === undefined ? "" : `#${key}`}`;
  const withOwned = (plan, key) => [
    nameOf(plan, key),
    ...plan.needs.flatMap(({ on, how }) => (how === "own" ? withOwned(plans[on], nameOf(plan, key)) : [])),
  ];
  const trap = (site, skip, spring) => world.traps.push({ site, skip, spring });
  let versions = 0;
  let faults = 0;

  /** The model has one hold for each reference. Those of one load share its `release`. */
  function load(what) {
    const loading = app.load(what);
    const { release } = loading;
    const holds = [what].flat().map((ref) => ({ ref, release, ready: false }));
    model.holds.push(...holds);
    watch(
      "load",
      loading,
      () => holds.forEach((hold) => (hold.ready = true)),
      () => drop(release),
    );
  }

  function reset(covers, ...args) {
    resets.push(covers);
    try {
      app.reset(...args);
    } catch (error) {
      heard(error);
      check(["NOT_LOADED", "DISABLED", "BAD_FACTORY"].includes(error.code), `reset threw ${error.stack}`);
    }
    resets.pop();
  }

  const commands = {
    load: ({ at, key }) => load(refAt(at, key)),
    loadList: ({ members }) => load(members.map(({ at, key }) => refAt(at, key))),
    release({ at }) {
      const loads = model.holds.filter((hold) => hold.release);
      const release = loads[at % loads.length]?.release;
      if (!release) return;
      drop(release);
      release();
    },
    replace({ at }) {
      const plan = planAt(at);
      const swap = { version: ++versions, outcome: undefined };
      model.swaps.set(plan, swap);
      // A fault that `onError` is hearing has not taken effect yet, and may still fail this swap.
      const before = faults - beingReported;
      const swapping = app.replace(refs[plan.at], world.factoryFor(plan, swap.version));
      // A second fault may have hit the way back to the old version.
      const failed = () => void (swap.outcome = faults - before > 1 ? "unknown" : "failed");
      watch("replace", swapping, () => void (swap.outcome = "done"), failed);
    },
    reset({ at, key }) {
      if (at === undefined) reset(() => true);
      else reset((instance) => withOwned(planAt(at), key).includes(instance), refAt(at, key));
    },
    resetList({ list, ats }) {
      // An instance's name is its module's, then each of its owners'.
      const isListed = (instance) => ats.some((at) => instance.split("#").includes(nameOf(planAt(at))));
      reset((instance) => isListed(instance) === (list === "only"), { [list]: ats.map((at) => refAt(at)) });
    },
    dispatch({ at }) {
      // What a load that may still fail does to the state is taken back with it.
      const safe = [
        ...reachable(
          app,
          world,
          model.holds.filter((hold) => hold.ready),
        ),
      ];
      const target = safe[at % safe.length];
      // A swap takes its modules out for a moment.
      if (installed.has(target?.instance))
        app.store.dispatch({ type: `${target.instance}/bump`, payload: target });
    },
    start: () => watch("start", app.start()),
    dispose() {
      model.phase = "disposed";
      watch("dispose", app.dispose(), undefined, () => check(false, "dispose rejected"));
    },
    fault: ({ site, skip }) =>
      trap(site, skip, () => {
        const error = new Error(`Planted in ${site}`);
        faults++;
        model.unreported.add(error);
        throw error;
      }),
    reenter: ({ site, skip, calls }) => trap(site, skip, () => calls.forEach(run)),
    resume: ({ at }) => world.paused.splice(at % world.paused.length, 1)[0]?.(),
    async drain() {
      for (await nextTask(); world.paused.length; await nextTask()) world.paused.shift()();
    },
  };
  const run = (command) => commands[command.type](command);

  async function verify(after) {
    await nextTask();
    checkState(app, world, model);
    if (!world.paused.length) checkAtRest(app, world, model);
    if (world.problems.length) throw new Error(`After ${after}:\n${world.problems.join("\n")}`);
  }

  const onUnhandled = (error) => check(false, `Unhandled rejection: ${error?.stack}`);
  const listeners = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", onUnhandled);
  try {
    const plain = (...types) => types.map((type) => ({ command: { type }, hasty: false }));
    const all = [...(started ? plain("start") : []), ...steps, ...plain("drain", "dispose", "drain")];
    for (const [at, { command, hasty }] of all.entries()) {
      const work = run(command);
      if (command.type === "drain") await work;
      if (!hasty) await verify(`step ${at} (${command.type})`);
    }
    await app.settle({ timeout: 1000 });
  } finally {
    process.off("unhandledRejection", onUnhandled);
    for (const listener of listeners) process.on("unhandledRejection", listener);
  }
}
