import type { FeatureKind, KindTypes } from "../types/index.js";
import { addNothing, isPromiseLike, isRecord } from "./declaration.js";

/** A selector, and what to call when its value changes. Being methods lets both have annotated parameters. */
export type Watcher<Value = unknown> = readonly [
  select: { select(root: unknown): Value }["select"],
  onChange: { onChange(next: Value, previous: Value): unknown }["onChange"],
];

export interface WatcherTypes extends KindTypes {
  declaration: (Module: this["module"]) => Record<string, Watcher>;
}

/** The pair `[select, onChange]`, with the callback's parameters inferred from the selector. */
export const watch = <Value>(
  select: (root: never) => Value,
  onChange: (next: Value, previous: Value) => unknown,
): Watcher<Value> => [select, onChange];

const isWatcher = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 2 && value.every((each) => typeof each === "function");

/** Callbacks for changes of selected values, from the module's start until it stops. */
export const watchers: FeatureKind<"watchers", Record<string, Watcher>, unknown, WatcherTypes> = {
  feature: "watchers",
  validate(content) {
    if (!isRecord(content) || content instanceof Promise) {
      return "Expected (Module) => ({ name: [selector, onChange] }).";
    }
    const wrong = Object.keys(content).find((name) => !isWatcher(content[name]));
    return wrong !== undefined && `"${wrong}" is not a pair of functions: [selector, onChange].`;
  },
  combiner: addNothing,
  assemble: ({ store }, { report, track }) => ({
    start(content, { instance }) {
      const onError = (error: unknown): void => report(error, { module: instance, feature: "watchers" });
      const checks = Object.entries(content).map(([name, [select, onChange]]) => {
        let root = store.getState();
        let value = select(root);
        return () => {
          // The state is read afresh and noted first, because any callback may dispatch.
          if (root === (root = store.getState())) return;
          const previous = value;
          value = select(root);
          if (Object.is(previous, value)) return;
          const result = onChange(value, previous);
          if (isPromiseLike(result)) track(result.then(undefined, onError), `${instance} watcher ${name}`);
        };
      });
      const unsubscribe = store.subscribe(() => {
        for (const check of checks) {
          try {
            check();
          } catch (error) {
            onError(error);
          }
        }
      });
      return () => {
        // This also ends a round of checks that is under way.
        checks.length = 0;
        unsubscribe();
      };
    },
  }),
};
