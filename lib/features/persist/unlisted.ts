// Once an index has been damaged, a reset cannot find every entry. So the resets since then are stored,
// and an unlisted entry that one of them covers is removed when a module first asks for it.
import { isAmong } from "../../common/names.js";
import { read } from "../../common/objects.js";
import { drive, wait, type Pending, type Steps } from "../../common/steps.js";
import type { ResetDetails } from "../../types/index.js";
import { placeOf, unlistedKey } from "./keys.js";
import type { PersistStorage } from "./storage.js";
import { inTurn } from "./turns.js";

/** The names that a reset of the whole app covers, or else those that it spares. */
export type Lists =
  { only: readonly string[]; except?: undefined } | { except: readonly string[]; only?: undefined };

/** A reset's lists, with the owners that were known when it was made. */
export type WholeReset = Lists & Pick<ResetDetails, "owners">;

export interface Unlisted {
  /** The index has turned out to be damaged. */
  begin: () => Steps;
  noteReset: (reset: WholeReset) => Steps;
  /** Another tab may have stored a reset of its own, or dropped one of this tab's. */
  repair: () => Steps;
  wasReset: (key: string) => Steps<boolean>;
}

function covers({ only, except, owners }: WholeReset, instance: string): boolean {
  const owns = (owner: string, module: string): boolean =>
    !!(read(owners, module) as string[] | undefined)?.includes(owner);
  return isAmong(new Set(only ?? except), instance, owns) === !!only;
}

export function createUnlisted(storage: PersistStorage, prefix: string, onEdit: () => void): Unlisted {
  const key = unlistedKey(prefix);
  /** `null` while the index has never been damaged. */
  let resets: WholeReset[] | null | undefined;
  let reading: Pending;
  /** The resets that this tab has noted, as JSON. */
  const noted = new Set<string>();

  function* readResets(): Steps {
    const text = yield* wait(storage.getItem(key));
    try {
      resets = text == null ? null : [...(JSON.parse(text) as WholeReset[])];
    } catch {
      resets = [];
    }
  }

  /** Adds what is missing of this tab's resets. Without `isDamaged`, it begins no list. */
  function* store(isDamaged: boolean, reset?: WholeReset): Steps {
    yield* readResets();
    if (!resets && !isDamaged) return;
    if (reset) noted.add(JSON.stringify(reset));
    const stored = resets?.map((each) => JSON.stringify(each));
    const texts = new Set([...(stored ?? []), ...noted]);
    if (texts.size === stored?.length) return;
    const text = `[${[...texts].join()}]`;
    resets = JSON.parse(text) as WholeReset[];
    yield storage.setItem(key, text);
    onEdit();
  }

  return {
    begin: () => inTurn(noted, store(true)),
    noteReset: (reset) => inTurn(noted, store(false, reset)),
    *repair() {
      if (noted.size) yield* inTurn(noted, store(false));
      else resets = undefined;
    },
    *wasReset(entry) {
      while (resets === undefined)
        yield (reading ??= drive(inTurn(noted, readResets()))?.finally(() => (reading = undefined)));
      const place = resets?.length ? placeOf(prefix, [], entry) : undefined;
      return !!place && !!resets?.some((reset) => covers(reset, place.instance));
    },
  };
}
