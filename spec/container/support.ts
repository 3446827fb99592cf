import { decorate, inject, injectable, postConstruct, preDestroy } from "inversify";

/**
 * An injectable class that keeps its parameters in `args`, and writes its making and its end to `log`.
 * A parameter is an id for `@inject`, or a list of decorators.
 */
export function classOf(name, parameters = [], { log = [], onOpen, onClose }: any = {}) {
  class Made {
    args: unknown[];
    constructor(...args) {
      this.args = args;
    }
    open() {
      log.push(`${name} built`);
      return onOpen?.(this);
    }
    close() {
      log.push(`${name} destroyed`);
      return onClose?.(this);
    }
  }
  Object.defineProperty(Made, "name", { value: name });
  parameters.forEach((each, at) => decorate(Array.isArray(each) ? each : inject(each), Made, at));
  decorate(postConstruct(), Made, "open");
  decorate(preDestroy(), Made, "close");
  decorate(injectable(), Made);
  return Made;
}

/** The edges of an app's graph, by label. */
export function edgesOf(app) {
  const { instances, edges } = app.graph();
  const label = (id) => instances.find((each) => each.id === id).label;
  return edges.map(({ from, to, type }) => `${label(from)} ${type} ${label(to)}`);
}
