// Takes the factories of an edited file to the apps that have `hot: true`.
import { DEV } from "../../common/development.js";
import { describe, fail } from "../../common/errors.js";
import { addTo } from "../../common/objects.js";
import { asFactory } from "../../container/checks.js";
import type { AnyFactory } from "../../container/markers.js";
import type { Resolvable, Undo } from "../../types/index.js";
import type { Hot } from "./hot.js";

/** What `hotSwap` uses of Vite's `import.meta.hot`. */
interface HotContext {
  /** Outlasts the versions of a file. Vitest, which swaps nothing, leaves it out. */
  readonly data?: object;
  invalidate(message?: string): void;
}

interface FileData {
  /** The first version of each factory. Apps know a factory by that version, even after a swap that failed. */
  first: Map<string, AnyFactory>;
  refusal?: string | undefined;
}

/** Weak, since a development server may make an app for each request and never dispose of it. */
const apps = /* @__PURE__ */ new Set<WeakRef<Hot>>();
/** A file that was not run again still imports a factory's first version, and may give that version to a new app. */
const edits: [old: AnyFactory, next: AnyFactory][] = [];

function running(): Hot[] {
  for (const each of apps) if (!each.deref()) apps.delete(each);
  return [...apps].flatMap((each) => each.deref() ?? []);
}

/** Has an app take over the edits so far, and those to come. */
export function followEdits(hot: Hot): Undo {
  for (const edit of edits) hot.follow(...edit);
  running();
  return addTo(apps, new WeakRef(hot));
}

/**
 * Swaps a file's factories into the running apps whenever Vite runs it again. Write it at the end of the file:
 * `import.meta.hot?.accept(hotSwap(import.meta.hot, { Todos }))`.
 */
export function hotSwap(context: HotContext | undefined, factories: Record<string, Resolvable>): () => void {
  return (DEV && context && register(context, factories)) || (() => undefined);
}

/** Notes this version of a file, swaps it in unless it is the first, and returns the callback for `accept`. */
function register(context: HotContext, factories: Record<string, Resolvable>): (() => void) | undefined {
  if (typeof context.invalidate !== "function" || typeof factories !== "object") {
    fail("BAD_ARGUMENT", `hotSwap got ${describe(context)} and ${describe(factories)}.`, {
      fix: "Write hotSwap(import.meta.hot, { Todos }), with the file's factories in braces.",
    });
  }
  const current = new Map(Object.entries(factories).map(([name, each]) => [name, asFactory(each, name)]));
  if (!context.data) return undefined;

  // The swap cannot wait for the callback. Vite calls the previous version's callback, and a version that threw has none.
  const data = context.data as { modulist?: FileData };
  const file = data.modulist ?? { first: current };
  if (data.modulist) file.refusal = swap(file.first, current);
  data.modulist = file;

  // After `invalidate`, Vite runs the files that import this one again, or reloads the page.
  return () => void (file.refusal && context.invalidate(file.refusal));
}

/** Swaps the current factories into the running apps. Returns a reason if the page needs more than that. */
function swap(first: Map<string, AnyFactory>, current: Map<string, AnyFactory>): string | undefined {
  const targets = running();
  const gone = [...first.keys()].filter((name) => !current.has(name));
  for (const name of gone) first.delete(name);

  for (const [name, next] of current) {
    const old = first.get(name) ?? next;
    first.set(name, old);
    if (next === old) continue;
    edits.push([old, next]);
    for (const hot of targets) {
      hot.adoptBelow(old, next);
      hot.follow(old, next);
    }
  }
  if (!targets.length) return "No running app has `hot: true`.";
  return gone[0] && `The factory ${gone[0]} is gone.`;
}
