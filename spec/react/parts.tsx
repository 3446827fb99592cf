import { Component } from "react";
import { lazy, Modulist, useModuleState } from "redux-modulist";

export function Count({ Module }) {
  return <p>{`${Module.instance}=${useModuleState(Module).count}`}</p>;
}

/** A factory of a counter whose view shows `instance=count`. */
export const counter =
  (name, config = {}, kinds = []) =>
  () =>
    Modulist(
      {
        name,
        model: Modulist.model({
          initialState: { count: 0 },
          reducers: { up: (state) => void state.count++ },
        }),
        views: Count,
        ...config,
      },
      kinds,
    );

export const up = (app, ref) => app.store.dispatch(app.get(ref).actions.up());

/** A promise that the spec settles, and a component that suspends until then. */
export function gate() {
  let isOpen = false;
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  function Wait({ children = null }) {
    if (!isOpen) throw promise;
    return children;
  }
  return { promise, Wait, open: () => resolve((isOpen = true)) };
}

/** A lazy reference whose first `failures` imports fail. */
export function flaky(factory, failures = 1) {
  const calls = { imports: 0 };
  const ref = lazy("flaky", async () => {
    if (calls.imports++ < failures) throw new Error("offline");
    return factory;
  });
  return { ref, calls };
}

/** Shows the code of an error from below. A click tries again. */
export class Boundary extends Component<any, any> {
  state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });
  render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    return <button onClick={() => this.setState({ error: undefined })}>{error.code ?? error.message}</button>;
  }
}

export const click = () => document.querySelector("button").click();

export const holders = (app) =>
  app.graph().instances.flatMap(({ label, holders }) => holders.map((by) => `${label}:${by}`));

/** Store options that record every action. */
export const recording = (actions) => ({
  middleware: () => [() => (next) => (action) => (actions.push(action), next(action))],
});
