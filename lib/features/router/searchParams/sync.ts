// Keeps modules' state and the query string in step. Each side is compared with what it was when the two last agreed,
// so neither echoes the other, and a URL that spells a value in its own way is left as it is.
import { isSameList, read, type Tree } from "../../../common/objects.js";
import { guard } from "../../../common/steps.js";
import { after } from "../../../common/timers.js";
import { stateOf } from "../../../module/state.js";
import { createReader, outcomeAt } from "../../../tracking/reader.js";
import { createReaderIndex } from "../../../tracking/readerIndex.js";
import { createRoots } from "../../../tracking/records.js";
import type { App, BoundModule, KindTools, Undo } from "../../../types/index.js";
import { beginWork } from "../../work.js";
import type { Navigation } from "../navigation.js";
import type { Address } from "../page.js";
import type { Field, Texts } from "./fields.js";

/** The least time between two writes, in milliseconds. Safari throws after 100 of them in 10 seconds. */
const PAUSE = 120;

/** A field, and what both sides had when they last agreed. */
interface Agreed {
  field: Field;
  inUrl: Texts | undefined;
  inState: Texts;
}

interface Synced {
  module: BoundModule;
  params: Agreed[];
  /** The address that the state has last followed. */
  address: Address | undefined;
  /** Its last change came during an `enter`. A new history entry for that would make Back return to it for ever. */
  isCorrected?: boolean;
}

export interface Sync {
  /** Sets the module's state from the URL, and keeps both in step until the undo. */
  start: (module: BoundModule, fields: Field[]) => Undo;
  dispose: Undo;
}

interface SyncParts {
  app: App;
  tools: KindTools;
  navigation: Navigation;
  /** Whether a module may be about to leave with its page. */
  mayLeave: (instance: string) => boolean;
}

export function createSync({ app: { store }, tools, navigation, mayLeave }: SyncParts): Sync {
  const modules = new Set<Synced>();
  const roots = createRoots();
  const index = createReaderIndex({ getState: () => store.getState(), subscribe: tools.subscribe });
  let written: { search: string; pushes: boolean } | undefined;
  let cancelTimer: Undo | undefined;
  let endWork: Undo | undefined;

  const stateNow = ({ module }: Synced): Tree => stateOf(module, store.getState()) as Tree;
  const attempt = (work: () => unknown, module?: BoundModule): void =>
    void guard(work, (error) => tools.report(error, { module: module?.instance, feature: "searchParams" }));

  /** The values of the keys whose change makes a history entry. */
  const pushedValues = (synced: Synced): unknown[] =>
    synced.params.filter(({ field }) => field.pushes).map(({ field }) => read(stateNow(synced), field.key));

  /** With `dropsUnwritten`, the URL also wins over changes of the state that it has not heard of yet. */
  function readUrl(synced: Synced, address: Address, dropsUnwritten: boolean): void {
    synced.address = address;
    const state = stateNow(synced);
    const changes: [string, unknown][] = [];
    for (const param of synced.params) {
      const { field, inUrl } = param;
      param.inUrl = field.textsIn(address.search);
      if (inUrl && isSameList(inUrl, param.inUrl) && !dropsUnwritten) continue;
      const value = field.parse(param.inUrl);
      param.inState = field.stringify(value);
      if (!field.holds(read(state, field.key), value)) changes.push([field.key, value]);
    }
    if (changes.length) tools.setState(synced.module, { ...state, ...Object.fromEntries(changes) });
  }

  function followUrl(isSettled: boolean): void {
    const address = navigation.address();
    const router = navigation.router();
    const hasArrived = !!router && !router.ahead();
    for (const synced of modules) {
      const isOtherPath = synced.address?.pathname !== address.pathname;
      if (!isOtherPath && synced.address?.search === address.search) continue;
      // A page that is being left keeps its state, or it would flash its defaults and fetch for them.
      if (router && isOtherPath && !(isSettled && hasArrived) && mayLeave(synced.module.instance)) continue;
      attempt(() => readUrl(synced, address, hasArrived && router.isPop), synced.module);
    }
    schedule();
  }

  /** The params whose state has changed since both sides agreed, with their new texts. */
  function unwritten(): [Agreed, Texts][] {
    const { pathname } = navigation.address();
    const found: [Agreed, Texts][] = [];
    for (const synced of modules) {
      if (synced.address?.pathname !== pathname) continue;
      for (const param of synced.params) {
        attempt(() => {
          const texts = param.field.stringify(read(stateNow(synced), param.field.key));
          if (!isSameList(texts, param.inState)) found.push([param, texts]);
        }, synced.module);
      }
    }
    return found;
  }

  /** Gives whether it has navigated. Otherwise the next `followUrl` tries again. */
  function writeUrl(): boolean {
    const router = navigation.router();
    if (!router) return false;
    const { location } = router;
    const ahead = router.ahead();
    // A write would cancel a navigation in flight, or replace the entry of a page that React has yet to show.
    if (ahead && (ahead.pathname !== location.pathname || ahead.search !== written?.search)) return false;
    const changes = unwritten();
    if (!changes.length) return false;

    const from = ahead ?? location;
    const search = changes.reduce((text, [{ field }, texts]) => field.replaceIn(text, texts), from.search);
    for (const [param, texts] of changes) {
      param.inState = texts;
      param.inUrl = param.field.textsIn(search);
    }
    // A data router drops the earlier write if that is still in flight.
    let pushes = !!ahead && router.isDataRouter && !!written?.pushes;
    for (const synced of modules) {
      const own = changes.filter(([param]) => synced.params.includes(param));
      if (own.length) synced.address = { pathname: from.pathname, search };
      pushes ||= !synced.isCorrected && own.some(([{ field }]) => field.pushes);
    }
    written = { search, pushes };
    const options = { replace: !written.pushes, state: from.state as unknown, preventScrollReset: true };
    attempt(() => router.navigate({ search, hash: from.hash }, options));
    return true;
  }

  /** The first change is written in the next task, and those that follow it once a pause. */
  function schedule(): void {
    if (endWork || !navigation.router() || !unwritten().length) return;
    endWork = beginWork(tools.track, "writing search params");
    cancelTimer ??= after(0, onTimer);
  }

  function onTimer(): void {
    const end = endWork;
    endWork = undefined;
    cancelTimer = after(PAUSE, onTimer);
    if (!end || !writeUrl()) stopTimer();
    end?.();
  }

  function stopTimer(): void {
    cancelTimer?.();
    endWork?.();
    cancelTimer = endWork = undefined;
  }

  const unsubscribe = navigation.subscribe(followUrl);
  return {
    start(module, fields) {
      const params = fields.map((field) => ({ field, inUrl: undefined, inState: [] }));
      const synced: Synced = { module, params, address: undefined };
      readUrl(synced, navigation.address(), true);
      modules.add(synced);
      const reader = createReader(roots, (root) => stateOf(module, root));
      outcomeAt(reader, store.getState());
      let pushed = pushedValues(synced);
      index.follow(reader, () => {
        const before = pushed;
        pushed = pushedValues(synced);
        if (!isSameList(pushed, before)) synced.isCorrected = navigation.entering > 0;
        schedule();
      });
      return () => {
        modules.delete(synced);
        index.unfollow(reader);
      };
    },
    dispose() {
      unsubscribe();
      stopTimer();
    },
  };
}
