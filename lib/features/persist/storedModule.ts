// One stored instance: its read, what becomes of changes made before that has ended, and its writes.
import type { UnknownAction } from "redux";
import { DEV } from "../../common/development.js";
import { ModulistError } from "../../common/errors.js";
import { all, drive, wait, type Pending, type Steps } from "../../common/steps.js";
import { warnOnce } from "../../common/warn.js";
import { stateOf } from "../../module/state.js";
import type { App, BoundModule, KindTools, Serializer } from "../../types/index.js";
import type { ActionLog } from "./actionLog.js";
import type { PersistDeclaration } from "./declaration.js";
import type { Entries, StoredModule } from "./entries.js";
import { createCodec, type Unusable } from "./entry.js";
import { copyKey, entryKey } from "./keys.js";
import { isSame, layOver, partOf, withChanges } from "./parts.js";

/** Only a module that is "open" writes. A "blocked" one could not read or copy its entry, and tries again at each change. */
type Phase = "unread" | "reading" | "open" | "blocked";

export function createStoredModule(
  module: BoundModule,
  declaration: PersistDeclaration,
  app: App,
  tools: KindTools,
  entries: Entries,
  serializer: Serializer,
  log: ActionLog,
): StoredModule {
  const { instance } = module;
  const { pick, legacy } = declaration;
  const { texts, prefix } = entries;
  const key = entryKey(prefix, tools.scope, instance);
  const source = { module: instance, feature: "persist" };
  const initial: unknown = stateOf(module, {});
  const codec = createCodec(declaration, serializer, instance, initial);

  let left: { state: unknown } | undefined;
  const current = (): unknown => (left ? left.state : stateOf(module, app.store.getState()));
  const setState = (state: unknown): void => (left ? void (left = { state }) : tools.setState(module, state));

  let phase: Phase = "unread";
  /** The last state that needs no write. Before the read, the one that the recorded actions began with. */
  let saved = current();
  let recording: ReturnType<ActionLog["record"]> | undefined = log.record();
  /** The entry's text, as last read or put. */
  let known: string | null = null;
  let lastPut: string | undefined;
  let lastSeen = saved;
  let lastFault: string | undefined;
  let reading: { work?: Pending } | undefined;

  const hasChanged = (state: unknown): boolean => !isSame(partOf(saved, pick), partOf(state, pick));
  const report = (error: unknown): void => tools.report(error, source);

  /** A read that is tried again and fails as before is no news. */
  function reportOnce(error: unknown): void {
    if (lastFault !== String(error)) report(error);
    lastFault = String(error);
  }

  function reportUnusable(at: string, { problem, ...rest }: Unusable, outcome: string): void {
    const fix = DEV && "When the stored shape changes, raise `version` and give a `migrate`.";
    const details = { ...source, fix, ...("cause" in rest && { cause: rest.cause }) };
    reportOnce(
      new ModulistError("STATE_CLASH", `The text stored at "${at}" ${problem}. ${outcome}`, details),
    );
  }

  /** Gives the key of the copy, or nothing if the storage did not take it. */
  function* keepCopy(text: string): Steps<string | undefined> {
    for (let count = 1; ; count++) {
      const at = copyKey(prefix, tools.scope, instance, count);
      const other = yield* texts.read(at);
      if (other !== null && other !== text) continue;
      if (other === null) texts.put(at, text, report);
      yield* wait(texts.write([at]));
      return texts.isWritten(at) ? at : undefined;
    }
  }

  /** The state as if the read had ended before these actions. Nothing if a reducer throws on the way. */
  function replay(state: unknown, actions: UnknownAction[]): unknown {
    try {
      const holder = actions.reduce<unknown>((each, action) => module.reducer(each, action), {
        [instance]: state,
      });
      return (holder as Record<string, unknown>)[instance];
    } catch {
      return undefined;
    }
  }

  /** Puts a stored part into the state, under the changes that were made meanwhile. */
  function* take(part: unknown, text: string, isFollowing: boolean): Steps {
    // What another tab has left out, it has deleted.
    const stored = isFollowing
      ? withChanges(saved, partOf(saved, pick), layOver(partOf(initial, pick), part))
      : layOver(saved, part);
    const actions = recording?.end();
    let next = current() === saved ? stored : actions?.length ? replay(stored, actions) : undefined;
    if (next === undefined) {
      const overrides = !isFollowing && hasChanged(current());
      if (overrides && !(yield* keepCopy(text))) return void (phase = "blocked");
      next = withChanges(stored, saved, current());
    }
    saved = stored;
    if (!isSame(next, current())) setState(next);
  }

  function* readEntry(text: string, isFollowing: boolean): Steps {
    const found = yield* codec.decode(text);
    if ("part" in found) return yield* take(found.part, text, isFollowing);
    const copy = !found.isNewer && (yield* keepCopy(text));
    if (!copy) phase = "blocked";
    reportUnusable(key, found, copy ? `It is kept at "${copy}".` : "It stays, and changes are not stored.");
  }

  function* readLegacy(at: string): Steps {
    const text = yield* texts.read(at);
    if (text === null) return;
    const found = codec.decodeLegacy(text);
    if (!("part" in found)) return reportUnusable(at, found, "It stays there.");
    yield* take(found.part, text, false);
    if (phase === "blocked") return;
    put(current());
    yield* wait(texts.write([key]));
    if (!texts.isWritten(key)) return;
    texts.put(at, null, report);
    yield* wait(texts.write([at]));
  }

  function* readAll(isFollowing: boolean, after: Pending): Steps {
    try {
      yield* wait(after);
      const text = yield* texts.read(key);
      if (text === null && legacy && !isFollowing) yield* readLegacy(legacy.key);
      else if (text !== null && text !== known) {
        lastPut = undefined;
        yield* readEntry(text, isFollowing);
        known = phase === "blocked" ? null : text;
      }
    } catch (error) {
      phase = "blocked";
      reportOnce(error);
    }
    endRecording();
    if (phase === "reading") phase = "open";
    if (phase === "open") void save();
  }

  /** Runs a read until it ends, or until a reset makes what it has found worthless. */
  function read(isFollowing: boolean, after?: Pending): Pending {
    phase = "reading";
    const own: typeof reading = (reading = {});
    return (own.work = drive(readAll(isFollowing, after), () => reading === own));
  }

  function endRecording(): void {
    recording?.end();
    recording = undefined;
  }

  function put(state: unknown): void {
    const text = codec.encode(partOf(state, pick));
    saved = state;
    if (text === known) return;
    known = lastPut = text;
    texts.put(key, text, report);
    if (DEV) warnIfShared(entries, self);
  }

  function save(): Pending {
    if (phase === "unread") return undefined;
    const state = current();
    if (phase === "reading") return hasChanged(state) ? reading?.work : undefined;
    if (state === saved || (state === lastSeen && phase === "blocked")) return undefined;
    const isNew = state !== lastSeen;
    lastSeen = state;
    if (!hasChanged(state)) return undefined;
    if (phase === "blocked") return read(false);
    try {
      put(state);
    } catch (error) {
      if (isNew) report(error);
    }
    return undefined;
  }

  const self: StoredModule = {
    app,
    instance,
    key,
    save,
    lastPut: () => lastPut,
    hasEntry: () => known !== null,
    restore() {
      if (phase !== "unread") return reading?.work;
      // Its predecessor may have changes still: a scope that has not stopped, or an instance that left during its read.
      const saving = all([...(entries.modules.get(key) ?? [])].map((other) => other.save()));
      if (entries.removedElsewhere.delete(key)) setState((saved = initial));
      return read(false, saving);
    },
    follow() {
      if (phase !== "unread") void read(phase === "open");
    },
    forget(isOwnReset) {
      endRecording();
      if (phase === "unread") recording = log.record();
      else phase = "open";
      reading = lastPut = lastFault = undefined;
      known = null;
      saved = initial;
      if (left) left = { state: initial };
      if (!isOwnReset) return texts.drop(key);
      texts.put(key, null, report);
      if (legacy) texts.put(legacy.key, null, report);
    },
    beforeHydrate() {
      if (phase === "open") void save();
      const [before, state] = [saved, current()];
      return () => {
        saved = current();
        const isStored = phase === "open" && known !== null;
        const next = isStored
          ? layOver(saved, partOf(state, pick))
          : withChanges(saved, partOf(before, pick), partOf(state, pick));
        if (!isSame(next, saved)) setState(next);
        if (isStored) saved = current();
      };
    },
    leave() {
      left = { state: current() };
      recording?.end();
      return save();
    },
  };
  return self;
}

function warnIfShared({ modules }: Entries, { key, instance, app }: StoredModule): void {
  if (![...(modules.get(key) ?? [])].some((other) => other.app !== app)) return;
  warnOnce("Two scopes with one id store it in the same entry, and each overwrites the other.", {
    module: instance,
    feature: "persist",
    fix: "Give each scope an id of its own.",
  });
}
