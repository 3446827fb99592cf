import type { UnknownAction } from "redux";
import { runSaga, stdChannel, type SagaMonitor } from "redux-saga";
import { DEV } from "../../common/development.js";
import { checkOptions, OBJECT, type Rule } from "../../common/options.js";
import { soon } from "../../common/timers.js";
import type { App, Assembly, BoundModule, FeatureKind, KindTools, KindTypes } from "../../types/index.js";
import { addNothing, refuse } from "../declaration.js";
import { beginWork } from "../work.js";
import { announce, followAction } from "./monitor.js";
import { SAGA_USAGE, supervise, type Supervisor } from "./supervisor.js";

export interface SagaOptions {
  /** What `getContext` finds, besides `app` and `Module`. */
  context?: object | undefined;
  monitor?: SagaMonitor | undefined;
  /** How often a root saga that has thrown is started again, until its module stops. The default is 0. */
  restarts?: number | undefined;
}

export interface SagaTypes extends KindTypes {
  declaration: (Module: this["module"]) => Iterator<unknown, unknown, never>;
}

type RootSaga = () => unknown;

export interface SagaKind extends FeatureKind<"sagas", RootSaga, unknown, SagaTypes> {
  /** A configured kind, for `createApp({ features })`. */
  readonly with: (options: SagaOptions) => SagaKind;
}

function assemble(app: App, tools: KindTools, options: SagaOptions): Assembly<RootSaga> {
  const { context, monitor, restarts = 0 } = options;
  const channel = stdChannel<UnknownAction>();
  const supervisors = new Map<BoundModule, Supervisor>();
  const due = new Set<Supervisor>();
  if (monitor) tools.addMiddleware(followAction);

  /** redux-saga holds every put back while a saga is being started, so a saga starts them all. */
  function launchDue(): void {
    if (!due.size) return;
    // eslint-disable-next-line require-yield -- It is a saga only to hold the scheduler.
    runSaga({ onError: (error) => tools.report(error, { feature: "sagas" }) }, function* () {
      for (const supervisor of due) if (due.delete(supervisor)) supervisor.launch();
    });
  }

  return {
    middleware: () => (next) => (given) => {
      const action = given as UnknownAction;
      if (monitor) announce(monitor, action);
      const result = next(action);
      if (action.type === "@modulist/reset") launchDue();
      channel.put(action);
      return result;
    },
    start(saga, module) {
      const { instance } = module;
      const around = {
        name: instance,
        store: app.store,
        channel,
        monitor,
        context: { app, Module: module, ...context },
        source: { module: instance, feature: "sagas" },
        report(error: unknown, sagaStack?: string) {
          const source = { module: instance, feature: "sagas" };
          // Not enumerable, since programs compare and log a source as the place alone.
          tools.report(error, Object.defineProperty(source, "sagaStack", { value: sagaStack }));
        },
        isOutdated: (action: unknown) => tools.isOutdated(action, module),
        beginWork: () => beginWork(tools.track, `${instance} saga`),
      };
      const supervisor = supervise(saga, around, restarts);
      supervisors.set(module, supervisor);
      due.add(supervisor);
      return () => {
        supervisors.delete(module);
        due.delete(supervisor);
        supervisor.stop();
      };
    },
    afterStart: launchDue,
    reset(_saga, module) {
      const supervisor = supervisors.get(module);
      if (!supervisor?.interrupt() || !supervisors.has(module)) return;
      due.add(supervisor);
      // In case a middleware holds the reset action back.
      soon(launchDue);
    },
  };
}

const OPTIONS: Record<string, Rule> = {
  context: OBJECT,
  monitor: OBJECT,
  restarts: [
    (n) => Number.isInteger(n) && Number(n) >= 0 && Number(n) <= 100,
    "a whole number from 0 to 100",
  ],
};

function createKind(options: SagaOptions): SagaKind {
  return {
    feature: "sagas",
    options,
    wrapper(declaration) {
      if (typeof declaration !== "function") refuse(DEV && "The declaration is not a function.", SAGA_USAGE);
      return (module) => () => (declaration as (module: BoundModule) => unknown)(module);
    },
    combiner: addNothing,
    assemble: (app, tools) => assemble(app, tools, options),
    with(more) {
      checkOptions(more, OPTIONS, "sagas.with", { feature: "sagas" });
      return createKind({ ...options, ...more });
    },
  };
}

/** One supervised root saga a module. It starts with the module and is cancelled with it. */
export const sagas = /* @__PURE__ */ createKind({});
