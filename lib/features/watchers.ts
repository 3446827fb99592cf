import { DEV } from "../common/development.js";
import { isRecord, isThenable } from "../common/objects.js";
import { actAs, originOf } from "../common/origins.js";
import { describeReader } from "../tracking/explained.js";
import { createReader, outcomeAt, valueOf } from "../tracking/reader.js";
import { createReaderIndex } from "../tracking/readerIndex.js";
import { createRoots } from "../tracking/records.js";
import type { FeatureKind, KindTypes } from "../types/index.js";
import { addNothing } from "./declaration.js";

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

/**
 * Callbacks for changes of selected values, from the module's start until it stops.
 * A selector runs again only when state that it read has changed.
 */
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
  assemble({ store }, { report, track, subscribe }) {
    const { follow, unfollow } = createReaderIndex({ getState: () => store.getState(), subscribe });
    const roots = createRoots();
    return {
      start(content, { instance }) {
        const source = { module: instance, feature: "watchers" };
        const onError = (error: unknown): void => report(error, source);
        // Every selector runs before any is followed, so that one that throws leaves nothing to undo.
        const checks = Object.entries(content).map(([name, [select, onChange]]) => {
          const reader = createReader(roots, select);
          if (DEV) describeReader(reader, { store, type: "watcher", name: () => name, module: instance });
          let outcome = outcomeAt(reader, store.getState());
          let value = valueOf(outcome);
          function check(): void {
            const before = outcome;
            outcome = outcomeAt(reader, store.getState());
            if (Object.is(before, outcome)) return;
            // The new value is noted before the callback, which may dispatch.
            const previous = value;
            value = valueOf(outcome);
            if (Object.is(previous, value)) return;
            const result = actAs(originOf(source), () => onChange(value, previous));
            if (isThenable(result)) track(result.then(undefined, onError), `${instance} watcher ${name}`);
          }
          return { reader, check };
        });
        for (const { reader, check } of checks) {
          follow(reader, () => {
            try {
              check();
            } catch (error) {
              onError(error);
            }
          });
        }
        return () => checks.forEach(({ reader }) => unfollow(reader));
      },
    };
  },
};
