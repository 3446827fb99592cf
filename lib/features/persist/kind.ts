import { isAction } from "redux";
import { DEV } from "../../common/development.js";
import { hasOwn, isRecord } from "../../common/objects.js";
import { checkOptions, type Rule } from "../../common/options.js";
import { warnOnce } from "../../common/warn.js";
import { stateOf } from "../../module/state.js";
import type {
  AnyModule,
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
import { checkDeclaration, checkState, type PersistDeclaration } from "./declaration.js";
import { addModule, modulesAt, type Entries, type StoredModule } from "./entries.js";
import { isDefaultEntry } from "./entry.js";
import { createStates } from "./states.js";
import {
  blockedStorage,
  isPage,
  PAGE_STORAGES,
  pageStorage,
  warnIfNoPage,
  type PersistStorage,
} from "./storage.js";
import { storages } from "./storages.js";
import { createStoredModule } from "./storedModule.js";

export interface PersistOptions {
  /** By default a page's `localStorage`, and nothing on a server. */
  storage?: PersistStorage | undefined;
  /** More storages, which a module chooses by name. "local" and "session" are the page's. */
  storages?: Readonly<Record<string, PersistStorage>> | undefined;
  /** The start of every key, with no "#". The default is "modulist". */
  prefix?: string | undefined;
  /** JSON by default. */
  serializer?: Serializer | undefined;
}

export interface PersistApi {
  /** Writes all changes now. Resolves when the storage has them, or their faults have gone to `onError`. */
  readonly flush: () => Promise<void>;
  /** Whether the storage has all changes of a loaded module. After a `flush`, `false` means that a read or a write has failed. */
  readonly isSaved: (module: AnyModule) => boolean;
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

/** The storage for each name that a declaration may give. `undefined` is the app's own, and a server has none of a page's. */
function storagesOf({
  storage,
  storages: named = {},
}: PersistOptions): Map<string | undefined, PersistStorage | undefined> {
  const ofPage = (name: string): PersistStorage | undefined =>
    isPage() ? (pageStorage(name) ?? blockedStorage(name)) : undefined;
  if (DEV && !storage) warnIfNoPage();
  const all = new Map<string | undefined, PersistStorage | undefined>(
    PAGE_STORAGES.map((name) => [name, ofPage(name)]),
  );
  all.set(undefined, storage ?? all.get("local"));
  for (const [name, each] of Object.entries(named)) all.set(name, each);
  return all;
}

function assemble(app: App, tools: KindTools, options: PersistOptions): Part {
  const { prefix = "modulist", serializer = JSON } = options;
  const available = storagesOf(options);
  const canStore = [...available.values()].some(Boolean) && !tools.scope.includes("");
  const shared = canStore ? app.feature(storages) : undefined;

  // A reset must reach every storage, whether or not a module that uses it has been loaded.
  for (const [name, storage] of available) {
    if (name === undefined || hasOwn(options.storages ?? {}, name))
      void (storage && shared?.open(storage, prefix));
    else if (storage && storage === pageStorage(name))
      shared?.open(storage, prefix, (_, text) => !isDefaultEntry(text, serializer));
  }

  function entriesFor(declaration: PersistDeclaration, module: BoundModule): Entries | undefined {
    const { storage: name } = declaration;
    checkState(declaration, stateOf(module, {}), module.instance);
    if (!available.has(name))
      refuse(
        `No storage is called "${name}".`,
        DEV && `Name it: createApp({ features: [persist.with({ storages: { ${name} } })] }).`,
      );
    const storage = available.get(name);
    if (DEV && storage && !shared) {
      warnOnce("It is in a scope with no id, which the next visit could not find again. It is not stored.", {
        module: module.instance,
        feature: "persist",
        fix: 'Name this scope and those around it: <AppScope id="left"> or app.child({ id }).',
      });
    }
    return storage && shared?.open(storage, prefix);
  }

  const modules = new Map<string, StoredModule>();
  const api: PersistApi = {
    flush: async () => shared?.flush(),
    isSaved: ({ instance }) => !!modules.get(instance)?.isSaved(),
  };
  if (!shared) return { api, add: (...args) => void entriesFor(...args) };
  return { ...store({ app, tools, serializer, modules, entriesFor }), api };
}

interface Uses {
  app: App;
  tools: KindTools;
  serializer: Serializer;
  modules: Map<string, StoredModule>;
  entriesFor: (declaration: PersistDeclaration, module: BoundModule) => Entries | undefined;
}

function store({ app, tools, serializer, modules, entriesFor }: Uses): Part {
  const log = createActionLog();
  const states = createStates(app, tools);
  let [isScheduled, hasStarted] = [false, false];
  let cancel = tools.subscribe(schedule);

  // One dispatch sets the timer, and those that follow cost nothing. What has changed is worked out once a batch.
  function schedule(): void {
    if (!modules.size || isScheduled) return;
    isScheduled = true;
    cancel();
    const timer = setTimeout(() => {
      isScheduled = false;
      cancel = tools.subscribe(schedule);
      states.flush();
      write([...modules.values()]);
    }, BATCH_TIME);
    cancel = () => clearTimeout(timer);
  }

  function write(some: StoredModule[]): void {
    const keys = new Map<Entries, string[]>();
    for (const each of some) {
      void each.save()?.then(() => write([each]));
      if (!keys.get(each.entries)?.push(each.key)) keys.set(each.entries, [each.key]);
    }
    for (const [{ texts }, list] of keys) void texts.write(list);
  }

  return {
    add(declaration, module) {
      const entries = entriesFor(declaration, module);
      if (!entries) return undefined;
      const stored = createStoredModule(module, declaration, {
        app,
        tools,
        entries,
        serializer,
        log,
        states,
        schedule,
      });
      const remove = addModule(stored);
      modules.set(module.instance, stored);
      return () => {
        modules.delete(module.instance);
        // Until its read has ended, a reset must still find it.
        stored.leave(() => {
          remove();
          void entries.texts.write([stored.key]);
          for (const successor of modulesAt(entries, stored.key)) successor.follow();
        });
      };
    },
    willStart(_, module) {
      hasStarted = true;
      states.hold(module);
      schedule();
      return modules.get(module.instance)?.restore()?.then(schedule);
    },
    afterWillStart: states.release,
    start(_, { instance }) {
      const stored = modules.get(instance);
      return stored && (() => write([stored]));
    },
    didLoad(_, { instance }) {
      modules.get(instance)?.confirm();
      if (hasStarted) schedule();
    },
    willRemove: (_, { instance }, hasFailed) => void (hasFailed && modules.get(instance)?.undo()),
    beforeHydrate(_, { instance }) {
      states.flush();
      return modules.get(instance)?.beforeHydrate();
    },
    middleware: (api) => (next) => (action) => {
      if (!isAction(action)) return next(action);
      const isOwn = action.type.startsWith("@modulist/");
      // An action must find the state that has been read.
      if (!isOwn || action.type === "@modulist/set") states.flush();
      if (isOwn || !log.isRecording()) return next(action);
      const [before, takeBack] = [api.getState() as unknown, log.note(action)];
      const result = next(action);
      // A later middleware may have held it back.
      if (api.getState() === before) takeBack();
      return result;
    },
    dispose: () => cancel(),
  };
}

const hasMethods =
  (...names: string[]) =>
  (value: unknown): boolean =>
    names.every((name) => typeof (value as Record<string, unknown> | null)?.[name] === "function");

const isStorage = /* @__PURE__ */ hasMethods("getItem", "setItem", "removeItem");

const OPTIONS: Record<string, Rule> = {
  storage: [isStorage, "an object with getItem, setItem and removeItem"],
  storages: [
    (named) => isRecord(named) && Object.values(named).every(isStorage),
    "an object of storages by name",
  ],
  prefix: [(prefix) => typeof prefix === "string" && !prefix.includes("#"), 'a string with no "#"'],
  serializer: [hasMethods("stringify", "parse"), "an object with stringify and parse"],
};

function createKind(options: PersistOptions): PersistKind {
  return {
    feature: "persist",
    ...(Object.keys(options).length && { options }),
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
