// One stored instance: its read, what becomes of changes made before that has ended, and its writes.
import { DEV } from "../../common/development.js";
import { ModulistError } from "../../common/errors.js";
import { replayOf } from "../../common/replays.js";
import { all, drive, guard, type Pending, type Steps } from "../../common/steps.js";
import { later } from "../../common/timers.js";
import { warnOnce } from "../../common/warn.js";
import { stateOf } from "../../module/state.js";
import type { App, BoundModule, KindTools, Serializer, Undo } from "../../types/index.js";
import type { ActionLog, Recording } from "./actionLog.js";
import type { Merge } from "./crossings.js";
import type { PersistDeclaration } from "./declaration.js";
import { modulesAt, type Entries, type StoredModule } from "./entries.js";
import { createCodec, type Unusable, type Usable } from "./entry.js";
import { copyKey, entryKey } from "./keys.js";
import { createShape, isFields, joinPatches, patchOf, undoOf, type Patch } from "./parts.js";
import type { States } from "./states.js";
import { FIRST_RETRY, LAST_RETRY } from "./texts.js";

/** Only a module that is "open" writes. A "blocked" one could not read or copy its entry, and tries again at each change. */
type Phase = "unread" | "reading" | "open" | "blocked";

/** The states that instances have left with, after storing them. A retained one comes back as the same object. */
const storedStates = /* @__PURE__ */ new WeakSet<object>();

interface Uses {
  app: App;
  tools: KindTools;
  entries: Entries;
  serializer: Serializer;
  log: ActionLog;
  states: States;
  /** Asks for a write before long. */
  schedule: () => void;
}

export function createStoredModule(
  module: BoundModule,
  declaration: PersistDeclaration,
  uses: Uses,
): StoredModule {
  const { app, tools, entries, serializer, log, states } = uses;
  const { instance } = module;
  const { legacy } = declaration;
  const { texts, prefix } = entries;
  const key = entryKey(prefix, tools.scope, instance);
  const source = { module: instance, feature: "persist" };
  const report = (error: unknown): void => tools.report(error, source);
  const initial: unknown = stateOf(module, {});
  const shape = createShape(declaration, initial);
  const codec = createCodec(declaration, { module: instance, shape, serializer, report });

  /** Its state, once the store no longer has that. */
  let left: { state: unknown } | undefined;
  const current = (): unknown => (left ? left.state : states.get(module));
  const setState = (state: unknown): void => (left ? void (left = { state }) : states.set(module, state));

  let phase: Phase = "unread";
  /** The last state that needs no write. Until the first read ends, it is the state that the module was installed with. */
  let saved = current();
  let recording: Recording | undefined = log.record();
  /** The entry's text, as last read or written. */
  let known: string | null = null;
  /** Whether the read under way follows an earlier one. */
  let hasRead = false;
  let onLeft: (() => void) | undefined;
  let lastSeen = saved;
  let lastFault: string | undefined;
  let reading: { work?: Pending } | undefined;
  let retry: { delay: number; cancel: Undo } | undefined;
  /** Its load may yet fail, and take its changes back. */
  let isTentative = true;
  /** The entry is in an older shape, and is written again once the load has succeeded. */
  let needsRewrite = false;
  /** The entry's keys that this declaration does not store. Those of the first read are stale, and a write drops them. */
  let staleKeys: string[] = [];
  /** The entry has gained such a key since, from a tab that runs another release. A write must keep it. */
  let hasForeignKeys = false;

  const changesSince = (before: unknown, after: unknown): Patch =>
    shape.changes(shape.partOf(before), shape.partOf(after));

  /** A read that is tried again and fails as before is no news. */
  function reportOnce(error: unknown): void {
    if (lastFault !== String(error)) report(error);
    lastFault = String(error);
  }

  function clash(at: string, { problem, ...rest }: Unusable, outcome: string): ModulistError {
    const fix = DEV && "When the stored shape changes, raise `version` and give a `migrate`.";
    const details = { ...source, fix, ...("cause" in rest && { cause: rest.cause }) };
    return new ModulistError("STATE_CLASH", `The text stored at "${at}" ${problem}. ${outcome}`, details);
  }

  /** Gives the key of the copy, or nothing if the storage did not take it. */
  function* keepCopy(text: string): Steps<string | undefined> {
    for (let count = 1; ; count++) {
      const at = copyKey(prefix, tools.scope, instance, count);
      const other = yield* texts.read(at);
      if (other !== null && other !== text) continue;
      if (other === null) texts.put(at, text, report);
      yield texts.write([at]);
      return texts.isWritten(at) ? at : undefined;
    }
  }

  /** Copies an entry that cannot be used, and says whether it may now be replaced. */
  function* setAside(text: string, found: Unusable): Steps<[isFree: boolean, fault: ModulistError]> {
    const copy = !found.isNewer && (yield* keepCopy(text));
    return [
      !!copy,
      clash(key, found, copy ? `It is kept at "${copy}".` : "It stays, and changes are not stored."),
    ];
  }

  /** The state as if the read had ended before the recorded actions. Nothing if that cannot be told. */
  function replay(state: unknown): unknown {
    const actions = recording?.end();
    try {
      let holder = { [instance]: state };
      for (const action of actions ?? [])
        holder = module.reducer(holder, replayOf(action, instance, holder[instance])) as typeof holder;
      return actions?.length ? holder[instance] : undefined;
    } catch {
      return undefined;
    }
  }

  /** The patch that makes `saved` agree with an entry in full. A key that the entry lacks gets its initial value, if it has one. */
  function patchTo(part: unknown): Patch {
    const whole = isFields(part) && isFields(shape.initial) ? { ...shape.initial, ...part } : part;
    return shape.changes(shape.partOf(saved), whole);
  }

  /** Puts the first stored part into the state, under the changes that were made meanwhile. */
  function* restore(part: unknown, text: string): Steps {
    // A retained state has been stored, so a key that the entry lacks has been deleted since.
    const patch = storedStates.has(saved as object) ? patchTo(part) : patchOf(part);
    const isOverridden = (): boolean => changesSince(saved, current()).size > 0;
    // After a failed read the user has worked without seeing the entry, and may have replaced what it held.
    const canReplay = !retry && !!recording?.hasActions();
    if (!canReplay && isOverridden() && !(yield* keepCopy(text))) return void (phase = "blocked");
    const stored = shape.apply(saved, patch);
    const replayed = current() === saved ? stored : replay(stored);
    if (replayed === undefined && canReplay && isOverridden() && !(yield* keepCopy(text)))
      return void (phase = "blocked");
    if (replayed === undefined) return layUnder(patch);
    saved = stored;
    setState(replayed);
  }

  /** Applies what someone else has changed, except where this tab has a change of its own. */
  function layUnder(patch: Patch): void {
    const own = changesSince(saved, current());
    const state = current() === saved ? undefined : current();
    saved = shape.apply(saved, patch);
    setState(state === undefined ? saved : shape.apply(state, joinPatches(patch, own)));
  }

  function* readEntry(text: string, isFollowing: boolean): Steps {
    const found = yield* codec.decode(text);
    if ("isExpired" in found) {
      texts.expire(key, text, report);
      return void texts.write([key]);
    }
    if ("problem" in found) {
      const [isFree, fault] = yield* setAside(text, found);
      if (isFree) known = text;
      else phase = "blocked";
      return reportOnce(fault);
    }
    if (isFollowing) layUnder(patchTo(found.part));
    else yield* restore(found.part, text);
    if (phase === "blocked") return;
    known = text;
    if (!isFollowing) staleKeys = found.unknown.map(([name]) => name);
    hasForeignKeys = foreignIn(found).length > 0;
    needsRewrite = !!found.needsRewrite || (found.hasOmitted && !isFollowing);
    rewriteIfDue();
  }

  const foreignIn = ({ unknown }: Usable): Usable["unknown"] =>
    unknown.filter(([name]) => !staleKeys.includes(name));

  function rewriteIfDue(): void {
    if (!needsRewrite || isTentative) return;
    put(saved, new Map());
    void texts.write([key]);
  }

  function* readLegacy(at: string): Steps {
    const text = yield* texts.read(at);
    if (text === null) return;
    const found = codec.decodeLegacy(text);
    if (!("part" in found)) return reportOnce(clash(at, found as Unusable, "It stays there."));
    yield* restore(found.part, text);
    if (phase === "blocked") return;
    put(saved, patchOf(found.part));
    yield texts.write([key]);
    if (texts.isWritten(key)) yield remove(at);
  }

  function remove(at: string): Pending {
    texts.remove(at, report);
    return texts.write([at]);
  }

  /** A page may have closed between writing the entry and removing this key. A text that cannot be used was never moved in. */
  function* dropLegacy(at: string): Steps {
    const text = yield* texts.read(at);
    if (text !== null && "part" in codec.decodeLegacy(text)) void remove(at);
  }

  function* readAll(isFollowing: boolean, after: Pending): Steps {
    retry?.cancel();
    try {
      yield after;
      const text = yield* texts.read(key);
      if (text === null && legacy && !isFollowing) yield* readLegacy(legacy.key);
      else if (text !== null && text !== known) yield* readEntry(text, isFollowing);
      stopWaiting();
      if (phase === "reading") phase = "open";
      if (legacy && !isFollowing && text !== null && text === known)
        void guard(() => drive(dropLegacy(legacy.key)), report);
    } catch (error) {
      // A write reads for itself, so a module that has seen its entry can go on.
      phase = isFollowing ? "open" : "blocked";
      reportOnce(error);
      const delay = Math.min((retry?.delay ?? FIRST_RETRY / 2) * 2, LAST_RETRY);
      retry = { delay, cancel: later(delay, () => void read(), { isWeak: true }) };
    }
    reading = undefined;
    if (left) finishLeaving();
    if (phase === "open" && current() !== saved) uses.schedule();
  }

  /** A module that has left with changes stays until it has read its entry, or has tried for long enough. */
  function finishLeaving(): void {
    if (phase === "open") void save();
    const hasHope = phase === "reading" || (!!retry && retry.delay < LAST_RETRY);
    if (hasHope && changesSince(saved, current()).size) return;
    stopWaiting();
    reading = undefined;
    const state = current();
    if (phase === "open" && known !== null && isFields(state) && state !== initial) storedStates.add(state);
    onLeft?.();
    onLeft = undefined;
  }

  /** Runs a read until it ends, or until a reset or a later read makes what it has found worthless. */
  function read(after?: Pending): Pending {
    hasRead = phase === "reading" ? hasRead : phase === "open";
    phase = "reading";
    const own: typeof reading = (reading = {});
    const next = (): Pending => (reading === own ? undefined : reading?.work);
    return (own.work = drive(readAll(hasRead, after), () => reading === own)?.then(next));
  }

  function stopWaiting(): void {
    recording?.end();
    retry?.cancel();
    recording = retry = undefined;
  }

  const merge: Merge = function* (stored, patch) {
    const found = yield* codec.decode(stored);
    if ("isExpired" in found) return null;
    if ("problem" in found) {
      const [isFree, fault] = yield* setAside(stored, found);
      if (!isFree) throw fault;
      reportOnce(fault);
      return null;
    }
    if (!isFields(found.part) && !patch.has(null)) return patch.size ? null : stored;
    const start = patch.has(null) ? patch.get(null) : found.part;
    const fields = [...patch].filter(([field]) => field !== null);
    const part = fields.length ? { ...(start as object), ...(Object.fromEntries(fields) as object) } : start;
    if (codec.isAlike(part, found.part)) return stored;
    return codec.encode(isFields(part) ? { ...Object.fromEntries(foreignIn(found)), ...part } : part);
  };

  function put(state: unknown, patch: Patch): void {
    const text = codec.encode(shape.partOf(state));
    saved = state;
    needsRewrite = false;
    if (text === known) return;
    texts.edit(key, { text, base: hasForeignKeys ? null : known, patch, merge }, report);
    known = text;
    if (DEV) warnIfShared(self);
  }

  function save(isUrgent = false): Pending {
    if (phase === "unread" || (entries.isSigningOut() && !left) || isTentative) return undefined;
    const state = current();
    if (state === saved) return undefined;
    const patch = changesSince(saved, state);
    if (!patch.size) return undefined;
    if (phase === "reading") return reading?.work;
    const isNew = state !== lastSeen;
    lastSeen = state;
    if (phase === "blocked")
      return isNew || (isUrgent && retry) ? (read() ?? saveIfOpen(isUrgent)) : undefined;
    try {
      put(state, patch);
    } catch (error) {
      if (isNew) report(error);
    }
    return undefined;
  }

  const saveIfOpen = (isUrgent: boolean): Pending => (phase === "open" ? save(isUrgent) : undefined);

  const self: StoredModule = {
    app,
    instance,
    key,
    entries,
    save,
    hasEntry: () => known !== null,
    isSaved: () => phase !== "blocked" && !changesSince(saved, current()).size && texts.isWritten(key),
    restore() {
      if (phase !== "unread") return reading?.work;
      // Its predecessor may have changes still: a scope that has not stopped, or an instance that left during its read.
      const saving = all(modulesAt(entries, key).map((other) => other.save(true)));
      if (entries.removedElsewhere.delete(key)) setState((saved = initial));
      return read(saving);
    },
    follow() {
      if (phase !== "unread") void read();
    },
    confirm() {
      isTentative = false;
      rewriteIfDue();
    },
    undo() {
      needsRewrite = false;
      recording?.end();
      recording = undefined;
      left = { state: saved };
    },
    forget() {
      stopWaiting();
      if (phase === "unread") recording = log.record();
      else phase = "open";
      reading = lastFault = undefined;
      known = null;
      needsRewrite = hasForeignKeys = false;
      saved = initial;
      states.drop(module);
      if (left) left = { state: initial };
      if (legacy) void remove(legacy.key);
      if (left && onLeft) finishLeaving();
    },
    beforeHydrate() {
      if (phase === "open") void save();
      const [before, own] = [saved, changesSince(saved, current())];
      return () => {
        // Its stored keys win. With no entry, only those that it has changed and has yet to write do.
        const part = shape.partOf(before);
        saved = shape.apply(current(), known === null ? undoOf(own, part) : patchOf(part));
        setState(shape.apply(saved, own));
      };
    },
    leave(done) {
      left ??= { state: current() };
      states.drop(module);
      isTentative = false;
      recording?.end();
      onLeft = done;
      void save(true);
      finishLeaving();
    },
  };
  return self;
}

function warnIfShared({ entries, key, instance, app }: StoredModule): void {
  if (!modulesAt(entries, key).some((other) => other.app !== app)) return;
  warnOnce("Two scopes with one id store it in the same entry, and each overwrites the other.", {
    module: instance,
    feature: "persist",
    fix: "Give each scope an id of its own.",
  });
}
