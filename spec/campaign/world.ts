import { inject, keyed, lazy, Modulist, optional, own } from "redux-modulist";
import { sagas } from "redux-modulist/saga";
import { take } from "redux-saga/effects";
import { below, isReady, type Made, modulesBelow } from "./made.js";
import { createServices } from "./services.js";

/** Real modules for some plans. They note what happens to them, and complain of what must not. */
export function createWorld(plans) {
  const problems: string[] = [];
  const check = (ok, problem) => void (ok || problems.push(problem));
  const records = new WeakMap<object, Made>();
  const installed = new Map<string, Made>();
  const everAdded = new Set<Made>();
  const traps: { site: string; skip: number; spring: () => void }[] = [];
  const paused: (() => void)[] = [];

  function pass(site) {
    const trap = traps.find((each) => each.site === site);
    if (!trap || trap.skip--) return;
    traps.splice(traps.indexOf(trap), 1);
    trap.spring();
  }
  const pause = () => new Promise<void>((resume) => paused.push(resume));

  /** Passes a site, at once or, if the plan is slow there, when the scenario resumes it. */
  function perform(plan, site, done = () => {}, always = () => {}) {
    const work = () => {
      try {
        pass(site);
        done();
      } finally {
        always();
      }
    };
    return plan.slow.includes(site) ? pause().then(work) : work();
  }
  const services = createServices({ records, everAdded, check, perform });

  function hooksFor(made: Made) {
    const { instance, plan } = made;
    return {
      willStart() {
        const twin = [...everAdded].find((each) => each.instance === instance && each.run);
        check(!twin, `${instance} began before its earlier run had stopped`);
        check(installed.get(instance) === made, `${instance} began while not installed`);
        made.run = { kinds: false, init: false, ready: false, didStart: false, stop: false, crashed: false };
        return perform(plan, "willStart");
      },
      init() {
        const { run } = made;
        check(run?.kinds && !run.init && !run.stop, `${instance} ran init out of turn`);
        check(below(made).every(isReady), `${instance} ran init before a dependency was ready`);
        run.init = true;
        return perform(plan, "init", () => void (run.ready = true));
      },
      didStart() {
        const { run } = made;
        check(run?.ready && !run.didStart && !run.stop, `${instance} ran didStart out of turn`);
        run.didStart = true;
        return perform(plan, "didStart");
      },
      stop({ signal }) {
        const { run } = made;
        check(run && !run.stop && signal.aborted, `${instance} ran stop out of turn`);
        check(!services.isInUse(made), `${instance} stopped before a dependent`);
        if (run) run.stop = true;
        return perform(plan, "stop", undefined, () => void (made.run = undefined));
      },
    };
  }

  const probe = {
    feature: "probe",
    assemble: (_app, { addMiddleware }) => ({
      add(made: Made, { instance }) {
        // One that is put back after a failed swap has nothing further to fall back to.
        if (!everAdded.has(made)) pass("add");
        check(!installed.has(instance), `${instance} was added twice`);
        installed.set(instance, made);
        everAdded.add(made);
        const remove = addMiddleware(() => (next) => (action) => {
          check(installed.get(instance) === made, `The middleware of ${instance} outlived it`);
          pass("middleware");
          return next(action);
        });
        return () => {
          remove();
          check(installed.delete(instance), `${instance} was removed twice`);
          pass("undoAdd");
        };
      },
      start(made: Made, { instance }) {
        check(
          made.run && !made.run.stop && !made.kindsRunning,
          `The kinds of ${instance} started out of turn`,
        );
        check(
          !modulesBelow(made).some((each) => !each.kindsRunning),
          `${instance} started before a dependency`,
        );
        pass("start");
        made.kindsRunning++;
        if (made.run) made.run.kinds = true;
        return () => {
          check(!made.run, `The kinds of ${instance} stopped before its stop hook had ended`);
          made.kindsRunning--;
          pass("undoStart");
        };
      },
      reset: () => pass("reset"),
    }),
  };

  function* saga(made: Made) {
    made.sagasRunning++;
    if (made.run) made.run.crashed = false;
    try {
      for (;;) {
        pass("saga");
        yield take(`${made.instance}/bump`);
      }
    } catch (error) {
      if (made.run) made.run.crashed = true;
      throw error;
    } finally {
      made.sagasRunning--;
    }
  }

  function factoryFor(plan, version) {
    const wrap = { required: (ref) => ref, keyed: (ref) => keyed(ref, "a"), optional, own };
    const dependencies = plan.needs.map(({ on, how }) => wrap[how](refs[on]));
    function record(args): Made {
      pass("factory");
      const given = args.map((arg) => arg && records.get(arg));
      const made: Made = { plan, version, given, kindsRunning: 0, sagasRunning: 0 };
      for (const [at, { how }] of plan.needs.entries()) if (how === "own") given[at].owner = made;
      check(!below(made).some((each) => each.destroyed), `m${plan.at} was given a destroyed class`);
      return made;
    }
    if (plan.service) return services.factoryFor(plan, dependencies, record);
    return inject(dependencies, (...args) => {
      const made = record(args);
      const config = {
        name: `group${plan.at % 2}.m${plan.at}`,
        enabled: !plan.disabled,
        retain: plan.retain,
        // Middleware may reload the module while an action is on its way, and that load may still fail.
        model: Modulist.model({
          initialState: 0,
          reducers: { bump: (count, { payload }) => count + Number(payload === made) },
        }),
        lifecycle: ({ instance, key }) => hooksFor(Object.assign(made, { instance, key })),
        probe: () => made,
        sagas: function* () {
          yield* saga(made);
        },
      };
      const value = Modulist(config, [probe, sagas]);
      records.set(value, made);
      return value;
    });
  }

  const refs: any[] = [];
  for (const plan of plans) {
    const factory = factoryFor(plan, 0);
    const fetch = () => pause().then(() => (pass("import"), { default: factory }));
    refs.push(plan.lazy ? lazy(`lazy${plan.at}`, fetch) : factory);
  }

  return {
    refs,
    factoryFor,
    records,
    installed,
    everAdded,
    services: services.all,
    traps,
    paused,
    pass,
    problems,
    check,
  };
}
