import type { Middleware } from "redux";
import { isRecord } from "../../common/objects.js";
import { checkOptions, OBJECT, type Rule } from "../../common/options.js";
import type { App, Assembly, BoundModule, FeatureKind, KindTools, KindTypes } from "../../types/index.js";
import { addNothing } from "../declaration.js";
import { beginWork } from "../work.js";
import type { Call } from "./calls.js";
import type { Logic } from "./hooks.js";
import { runLogic, type RunningLogic } from "./run.js";

export interface LogicOptions {
  /** More dependencies for every hook. */
  deps?: object | undefined;
}

/** What every hook of a logic is given, besides redux-logic's own parameters and the `deps` option. */
export interface LogicDeps<Instance = BoundModule> {
  app: App;
  Module: Instance;
}

export interface LogicTypes extends KindTypes {
  declaration: (Module: this["module"]) => readonly { type: unknown }[];
}

export interface LogicKind extends FeatureKind<"logic", readonly unknown[], unknown, LogicTypes> {
  /** A configured kind, for `createApp({ features })`. */
  readonly with: (options: LogicOptions) => LogicKind;
}

function assemble(app: App, tools: KindTools, options: LogicOptions): Assembly<readonly unknown[]> {
  const started = new Map<BoundModule, RunningLogic[]>();
  const running: Call[] = [];
  return {
    start(content, module) {
      const { instance } = module;
      const around = {
        running,
        addMiddleware: (middleware: Middleware) => tools.addMiddleware(middleware, module),
        deps: { app, Module: module, ...options.deps },
        source: { module: instance, feature: "logic" },
        report: (error: unknown) => tools.report(error, { module: instance, feature: "logic" }),
        beginWork: () => beginWork(tools.track, `${instance} logic`),
      };
      const list = content.map((each) => runLogic(each as Logic, around));
      started.set(module, list);
      return () => {
        started.delete(module);
        for (const each of list) each.stop();
      };
    },
    reset(_content, module) {
      for (const each of started.get(module) ?? []) each.reset();
    },
  };
}

const OPTIONS: Record<string, Rule> = { deps: OBJECT };

function createKind(options: LogicOptions): LogicKind {
  return {
    feature: "logic",
    options,
    validate(content) {
      if (!Array.isArray(content)) return "Expected (Module) => [createLogic({ ... })].";
      const wrong = content.findIndex((each) => !isRecord(each) || !each.type || !each.processOptions);
      if (wrong >= 0) return `The item at index ${wrong} was not made by createLogic.`;
      return new Set(content).size < content.length && "One logic is listed twice.";
    },
    combiner: addNothing,
    assemble: (app, tools) => assemble(app, tools, options),
    with(more) {
      checkOptions(more, OPTIONS, "logic.with", { feature: "logic" });
      return createKind({ ...options, ...more });
    },
  };
}

/** A module's redux-logic logic. It starts with the module and is cancelled with it. */
export const logic = /* @__PURE__ */ createKind({});
