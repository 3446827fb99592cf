import { createApp } from "../app/createApp.js";
import { reactInterfaces, type AppForReact } from "../app/forReact.js";
import { ModulistError } from "../common/errors.js";
import { isRecord } from "../common/objects.js";
import { checkOptions, LIST, type Rule } from "../common/options.js";
import { asShared } from "../container/checks.js";
import { bareOf, isolationIn } from "../container/markers.js";
import type { Instance } from "../container/records.js";
import type { App, AppGraph, AppOptions, Ref } from "../types/index.js";
import { findTrespasses, type Boundaries } from "./boundaries.js";
import { badArgument } from "./messages.js";

export interface CheckOptions {
  /** A module whose name matches a key may depend only on modules that match that key's list. `*` stands for any text. */
  boundaries?: Boundaries | undefined;
  /** More references to check: those that only a component loads, and those that need a key or params. */
  also?: readonly Ref[] | undefined;
}

const isTexts = (list: unknown): boolean =>
  Array.isArray(list) && list.every((each) => typeof each === "string");

const OPTIONS: Record<keyof CheckOptions, Rule> = {
  boundaries: [
    (given) => isRecord(given) && Object.values(given).every(isTexts),
    "an object of lists of patterns",
  ],
  also: LIST,
};

/** A reference to check. One that is not `isWhole` may lack a key, which its user adds. */
interface Lead {
  ref: Ref;
  isWhole: boolean;
}

interface Route {
  module?: Ref;
  children?: readonly Route[];
}

const modulesIn = (routes: readonly Route[]): Ref[] =>
  routes.flatMap(({ module, children = [] }) => [...(module ? [module] : []), ...modulesIn(children)]);

const routedBy = ({ info, enabled }: Instance): Ref[] =>
  (enabled ? (info?.features ?? []) : []).flatMap(({ kind, content }) =>
    kind.feature === "routes" ? modulesIn(content as Route[]) : [],
  );

const ignore = (): undefined => undefined;
const asError = (thrown: unknown): ModulistError => thrown as ModulistError;
const firstLine = (text: string): string => text.replace(/\n.*/s, "");

/** An id depends on the order in which imports arrive, so each instance gets its label as its id. */
function withStableIds({ instances, edges }: AppGraph): AppGraph {
  const counts = new Map<string, number>();
  const ids = new Map<string, string>();
  for (const { id, label } of instances) {
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    ids.set(id, count > 1 ? `${label} (${count})` : label);
  }
  const idOf = (id: string): string => ids.get(id) ?? id;
  return {
    instances: instances.map((instance) => ({ ...instance, id: idOf(instance.id) })),
    edges: edges.map(({ from, to, type }) => ({ from: idOf(from), to: idOf(to), type })),
  };
}

/**
 * Fetches and builds every module that an app's `modules`, their dependencies and their routes lead to, and starts
 * nothing. It gives the whole graph, or rejects with one error that lists every problem.
 */
export async function checkApp(options: AppOptions, more: CheckOptions = {}): Promise<AppGraph> {
  if (!isRecord(options) || "store" in options)
    throw badArgument("checkApp() takes the options of createApp", options);
  checkOptions(more, OPTIONS, "After the app's options, checkApp");
  const problems = new Map<string, unknown>();
  const note = (error: unknown): void =>
    void problems.set(error instanceof Error ? error.message : String(error), error);
  const quiet: AppOptions = { ...options, devTools: false, onError: () => undefined };
  const listed = ((options as AppOptions).modules ?? []).filter((each) => !!each);

  let app: App;
  let bootError: unknown;
  try {
    app = createApp(quiet);
  } catch (error) {
    // The entries are then tried one by one, since the first problem may hide others.
    bootError = error;
    app = createApp({ ...quiet, modules: [] });
  }
  const internals = reactInterfaces.get(app) as AppForReact;

  async function follow({ ref, isWhole }: Lead): Promise<void> {
    const error = app.has(ref) ? undefined : await app.load(ref).then(ignore, asError);
    if (!error || error.code === "DISABLED") return;
    if (isWhole || error.code !== "MISSING_BINDING") return note(error);
    // `prefetch` checks the graph with made-up keys. If that passes, a key was all that the load lacked.
    const other = await app.prefetch(ref).then(ignore, asError);
    if (other) note(firstLine(other.problem) === firstLine(error.problem) ? error : other);
  }

  try {
    const leads: Lead[] = [
      // A lazy entry only makes its id known. An isolated one is loaded, though `createApp` survives its failure.
      ...listed.map((ref) => ({
        ref,
        isWhole: !!isolationIn(asShared(ref)) && bareOf(asShared(ref)).$ref !== "lazy",
      })),
      ...(more.also ?? []).map((ref) => ({ ref, isWhole: true })),
    ];
    const seen = new Set<Instance>();
    for (const lead of leads) {
      await follow(lead);
      for (const instance of internals.instances().filter((each) => !seen.has(each) && seen.add(each)))
        leads.push(...routedBy(instance).map((ref) => ({ ref, isWhole: false })));
    }
    const isAlike = (each: unknown): boolean => asError(each).code === asError(bootError).code;
    if (bootError && ![...problems.values()].some(isAlike)) note(bootError);
    for (const problem of findTrespasses(internals.instances(), more.boundaries ?? {})) note(problem);
    if (problems.size) throw summary(problems);
    return withStableIds(app.graph());
  } finally {
    await app.dispose();
  }
}

function summary(problems: Map<string, unknown>): ModulistError {
  // The same fault may be met by two ways, which only the lines after the first tell apart.
  const texts = new Map([...problems.keys()].reverse().map((text) => [firstLine(text), text]));
  const lines = [...texts.values()].reverse().map((text, at) => `${at + 1}. ${text.replace(/\n/g, "\n   ")}`);
  const count = lines.length === 1 ? "a problem" : `${lines.length} problems`;
  return new ModulistError("TEST_FAILED", `checkApp found ${count}:\n${lines.join("\n")}`, {
    cause: [...problems.values()],
    fix: "Mend each one.",
  });
}
