import { hasHooks, type Made } from "./made.js";

export const isRetained = (made: Made): boolean =>
  made.plan.retain ?? (made.owner ? isRetained(made.owner) : made.key === undefined);

/** What these holds keep alive: their instances, and all that the factories of those were given. */
export function reachable(app, world, holds): Set<Made> {
  const found = new Set<Made>(
    holds.flatMap(({ ref }) => (app.has(ref) ? world.records.get(app.get(ref)) : [])),
  );
  for (const made of found) for (const each of made.given) if (each) found.add(each);
  return found;
}

const stateAt = (root, { plan, key }: Made) => {
  const group = root[`group${plan.at % 2}`] ?? {};
  if (key === undefined) return group[`m${plan.at}`];
  return Object.getOwnPropertyDescriptor(group[`m${plan.at}#`] ?? {}, key)?.value;
};

/** Holds after every step: each state is what was dispatched to that instance, and to no other. */
export function checkState(app, { everAdded, installed, check }, model): void {
  const root = app.store.getState();
  for (const made of everAdded) {
    const state = stateAt(root, made);
    const expected = model.counts.get(made.instance)?.count ?? 0;
    check((state ?? 0) === expected, `${made.instance} has the state ${state}, not ${expected}`);
    if (installed.has(made.instance)) check(state !== undefined, `${made.instance} is loaded with no state`);
    else if (!isRetained(made) && model.phase !== "disposed") {
      check(state === undefined, `${made.instance} left its state behind`);
    }
  }
}

/** Holds whenever no hook or import is paused. */
export function checkAtRest(app, world, model): void {
  const { check, installed } = world;
  for (const { label } of model.unsettled) check(false, `A ${label} hangs`);
  for (const error of model.unreported) check(false, `Swallowed: ${error.message}`);

  const holds = model.phase === "disposed" ? [] : model.holds;
  for (const { ref, release } of holds) check(!release || app.has(ref), "A held module is not loaded");
  const held = reachable(app, world, holds);
  const listed = app.graph().instances.filter(({ status }) => status !== "disabled");
  check(listed.length === held.size, `The graph has ${listed.length} instances, and ${held.size} are held`);
  const holders = listed.flatMap((each) => each.holders).length;
  const expected = holds.filter(({ ref }) => app.has(ref)).length;
  check(holders === expected, `The graph has ${holders} holders, not ${expected}`);
  for (const [instance, made] of installed) check(held.has(made), `${instance} is loaded but not held`);

  for (const made of held) {
    const { instance, plan, given, version } = made;
    check(!instance || installed.get(instance) === made, `A stale or unloaded ${instance} is in use`);
    check(
      plan.needs.every(({ how }, at) => given[at] || how === "optional"),
      `${instance} lacks a dependency`,
    );
    const swap = model.swaps.get(plan);
    if (swap?.outcome === "done") check(version === swap.version, `${instance} missed a swap`);
    if (swap?.outcome === "failed") check(version !== swap.version, `${instance} kept a swap that failed`);
  }

  // Only a swap that failed, and whose old version then failed too, leaves a held module stopped.
  const failed = listed.filter(({ status }) => status === "failed").map(({ label }) => label);
  check(!failed.length || model.swaps.size || model.phase === "idle", `${failed.join()} failed, but stayed`);
  for (const made of world.everAdded as Set<Made>) {
    const { instance, run, kindsRunning, sagasRunning } = made;
    const runs = model.phase === "running" && held.has(made) && !failed.includes(instance);
    check(runs ? run?.didStart && !run.stop : !run, `${instance} should ${runs ? "" : "not "}be running`);
    check(kindsRunning === Number(runs), `The kinds of ${instance} run ${kindsRunning} times`);
    check(sagasRunning === Number(runs && !run?.crashed), `${instance} has ${sagasRunning} sagas`);
  }

  for (const made of world.services as Set<Made>) {
    const { plan, serving, destroyed } = made;
    const name = `The service ${plan.at}`;
    if (plan.isClass)
      check(held.has(made) === !destroyed, `${name} is ${destroyed ? "destroyed" : "left over"}`);
    const mayRun = hasHooks(made) && model.phase === "running" && held.has(made);
    // Services share labels, so it is not known which of them failed.
    if (serving) check(mayRun && serving.ready && !serving.stop, `${name} should not be running`);
    else check(!mayRun || failed.length, `${name} should be running`);
  }
}
