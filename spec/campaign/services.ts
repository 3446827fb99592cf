import * as di from "inversify";
import { inject, service, serviceId } from "redux-modulist";
import { below, isReady, type Made } from "./made.js";

/** Real services and classes for some plans, which complain of a hook or a `@preDestroy` out of turn. */
export function createServices({ records, everAdded, check, perform }) {
  const all = new Set<Made>();
  const above = (made: Made): Made[] => [...everAdded, ...all].filter((each) => below(each).includes(made));
  const isInUse = (made: Made) => above(made).some((each) => each.run || each.kindsRunning || each.serving);

  function init(value) {
    const made: Made = records.get(value);
    const name = `The service ${made.plan.at}`;
    check(!made.serving && !made.destroyed, `${name} ran init out of turn`);
    check(below(made).every(isReady), `${name} ran init before a dependency was ready`);
    const serving = (made.serving = { ready: false, stop: false });
    return perform(made.plan, "init", () => void (serving.ready = true));
  }

  function stop(value, { signal }) {
    const made: Made = records.get(value);
    const name = `The service ${made.plan.at}`;
    check(!made.serving?.stop && !made.destroyed && signal.aborted, `${name} ran stop out of turn`);
    check(!isInUse(made), `${name} stopped before a dependent`);
    // A start that failed early is stopped too.
    made.serving = { ready: false, ...made.serving, stop: true };
    return perform(made.plan, "stop", undefined, () => void (made.serving = undefined));
  }

  function destroy(made: Made) {
    const name = `The class ${made.plan.at}`;
    check(!made.destroyed, `${name} was destroyed twice`);
    check(!made.serving && !isInUse(made), `${name} was destroyed while in use`);
    const isLeft = (each: Made) => each.plan.service && each.plan.isClass && each.destroyed !== "ended";
    check(!above(made).some(isLeft), `${name} was destroyed before a class that injects it`);
    made.destroyed = "begun";
    return perform(made.plan, "destroy", undefined, () => void (made.destroyed = "ended"));
  }

  function factoryFor(plan, dependencies, record) {
    function keep(value, args) {
      records.set(value, record(args));
      all.add(records.get(value));
      return value;
    }
    class Service {
      constructor(...args) {
        keep(this, args);
      }
      close() {
        return destroy(records.get(this));
      }
    }
    dependencies.forEach((each, at) => di.decorate(di.inject(serviceId(each)), Service, at));
    di.decorate(di.preDestroy(), Service, "close");
    const factory = plan.isClass ? Service : inject(dependencies, (...args) => keep({}, args));
    return plan.hasHooks ? service(factory, { init, stop }) : factory;
  }

  return { all, isInUse, factoryFor };
}
