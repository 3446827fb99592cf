import { isAction } from "redux";
import { DEV } from "../../common/development.js";
import { checkOptions, type Rule } from "../../common/options.js";
import { warnOnce } from "../../common/warn.js";
import { stateOf } from "../../module/state.js";
import type {
  App,
  Assembly,
  BoundModule,
  FeatureKind,
  KindTools,
  KindTypes,
  Serializer,
  StateOf,
} from "../../types/index.js";
import { addNothing, refuse } from "../declaration.js";
import { createActionLog } from "./actionLog.js";
import { checkDeclaration, type PersistDeclaration } from "./declaration.js";
import { addModule, type Entries, type StoredModule } from "./entries.js";
import { isFields } from "./parts.js";
import { defaultStorage, type PersistStorage } from "./storage.js";
import { storages } from "./storages.js";
import { createStoredModule } from "./storedModule.js";

export interface PersistOptions {
  /** By default a page's `localStorage`, and nothing on a server. */
  storage?: PersistStorage | undefined;
  /** The start of every key, with no "#". The default is "modulist". */
  prefix?: string | undefined;
  /** JSON by default. */
  serializer?: Serializer | undefined;
}

export interface PersistApi {
  /** Writes all changes now. Resolves when the storage has them, or their faults have gone to `onError`. */
  readonly flush: () => Promise<void>;
}

type Declaration<Module> =
  PersistDeclaration<StateOf<Module>> | ((Module: Module) => PersistDeclaration<StateOf<Module>>);

interface PersistTypes extends KindTypes {
  declaration: Declaration<this["module"]>;
}

interface PersistKind extends FeatureKind<"persist", PersistDeclaration, PersistApi, PersistTypes> {
  /** A configured kind, for `createApp({ features })`. */
  readonly with: (options: PersistOptions) => PersistKind;
}

type Part = Assembly<PersistDeclaration, PersistApi>;

/** How long changes are collected before they are written, in milliseconds. */
const BATCH_TIME = 100;

function checkState({ pick }: PersistDeclaration, module: BoundModule): void {
  const initial: unknown = stateOf(module, {});
  if (initial === undefined)
    refuse(DEV && "It has no state to store.", DEV && "Give it a model or a reducer.");
  if (pick && initial !== null && !isFields(initial))
    refuse(DEV && "`pick` needs a state that is a plain object.", DEV && "Store it whole: persist: {}.");
}

function assemble(app: App, tools: KindTools, options: PersistOptions): Part {
  const { storage = defaultStorage(), prefix = "modulist", serializer = JSON } = options;
  if (storage && !tools.scope.includes("")) {
    const { open, flush } = app.feature(storages);
    return { ...store(app, tools, open(storage, prefix), serializer), api: { flush: async () => flush() } };
  }
  return {
    api: { flush: () => Promise.resolve() },
    add(declaration, module) {
      checkState(declaration, module);
      if (!DEV || !storage) return;
      warnOnce("It is in a scope with no id, which the next visit could not find again. It is not stored.", {
        module: module.instance,
        feature: "persist",
        fix: 'Name this scope and those around it: <AppScope id="left"> or app.child({ id }).',
      });
    },
  };
}

function store(app: App, tools: KindTools, entries: Entries, serializer: Serializer): Part {
  const modules = new Map<string, StoredModule>();
  const log = createActionLog();
  let isScheduled = false;
  let cancel = tools.subscribe(schedule);

  // One dispatch sets the timer, and those that follow cost nothing. What has changed is worked out once a batch.
  function schedule(): void {
    if (!modules.size || isScheduled) return;
    isScheduled = true;
    cancel();
    const timer = setTimeout(() => {
      isScheduled = false;
      cancel = tools.subscribe(schedule);
      write([...modules.values()]);
    }, BATCH_TIME);
    cancel = () => clearTimeout(timer);
  }

  function write(some: StoredModule[]): void {
    for (const each of some) void each.save()?.then(() => entries.texts.write([each.key]));
    void entries.texts.write(some.map(({ key }) => key));
  }

  return {
    add(declaration, module) {
      checkState(declaration, module);
      const stored = createStoredModule(module, declaration, app, tools, entries, serializer, log);
      const remove = addModule(entries, stored);
      modules.set(module.instance, stored);
      return () => {
        modules.delete(module.instance);
        const reading = stored.leave();
        // Until its read has ended, a reset must still find it.
        if (reading) void reading.then(remove);
        else remove();
        write([stored]);
      };
    },
    willStart(_, { instance }) {
      const reading = modules.get(instance)?.restore();
      schedule();
      return reading?.then(schedule);
    },
    start(_, { instance }) {
      const stored = modules.get(instance);
      return stored && (() => write([stored]));
    },
    middleware: (api) => (next) => (action) => {
      if (log.isRecording() && isAction(action) && !action.type.startsWith("@modulist/")) {
        const [before, takeBack] = [api.getState() as unknown, log.note(action)];
        const result = next(action);
        // A later middleware may have held it back.
        if (api.getState() === before) takeBack();
        return result;
      }
      const { type, payload } = (action ?? {}) as { type?: unknown; payload: { instances: string[] } };
      if (type !== "@modulist/hydrate") return next(action);
      const ends = payload.instances.map((instance) => modules.get(instance)?.beforeHydrate());
      const result = next(action);
      for (const end of ends) end?.();
      return result;
    },
    dispose: () => cancel(),
  };
}

const hasMethods =
  (...names: string[]) =>
  (value: unknown): boolean =>
    names.every((name) => typeof (value as Record<string, unknown> | null)?.[name] === "function");

const OPTIONS: Record<string, Rule> = {
  storage: [hasMethods("getItem", "setItem", "removeItem"), "an object with getItem, setItem and removeItem"],
  prefix: [(prefix) => typeof prefix === "string" && !prefix.includes("#"), 'a string with no "#"'],
  serializer: [hasMethods("stringify", "parse"), "an object with stringify and parse"],
};

function createKind(options: PersistOptions): PersistKind {
  return {
    feature: "persist",
    validate: checkDeclaration,
    combiner: addNothing,
    assemble: (app, tools) => assemble(app, tools, options),
    with(more) {
      checkOptions(more, OPTIONS, "persist.with", { feature: "persist" });
      return createKind({ ...options, ...more });
    },
  };
}

/** Keeps a module's state between visits. It is read when the module starts, and written after it has changed. */
export const persist = /* @__PURE__ */ createKind({});
