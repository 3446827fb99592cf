// Once an index has been damaged, a reset cannot find every entry. So the resets since then are stored,
// and an unlisted entry that one of them covers is removed when a module first asks for it.
import { drive, wait, type Pending, type Steps } from "../../common/steps.js";
import { placeOf, unlistedKey } from "./keys.js";
import type { PersistStorage } from "./storage.js";

/** The names that a reset of the whole app covers, or else those that it spares. */
export type Lists =
  { only: readonly string[]; except?: undefined } | { except: readonly string[]; only?: undefined };

export interface Unlisted {
  /** The index has turned out to be damaged. */
  begin: () => Steps;
  noteReset: (lists: Lists) => Steps;
  wasReset: (key: string) => Steps<boolean>;
}

/** Whether a name is that of the instance, of its module or of a group that it is in. */
const isNamed = (instance: string, name: string): boolean =>
  instance === name || instance.startsWith(`${name}.`) || instance.startsWith(`${name}#`);

function covers({ only, except = [] }: Lists, instance: string): boolean {
  if (only) return only.some((name) => isNamed(instance, name));
  // The key may be an owner's name. That cannot be told here, and a spared module must lose nothing.
  const key = instance.slice(instance.indexOf("#") + 1);
  return !except.some((name) => isNamed(instance, name) || isNamed(key, name));
}

export function createUnlisted(storage: PersistStorage, prefix: string): Unlisted {
  const key = unlistedKey(prefix);
  /** `null` while the index has never been damaged. */
  let resets: Lists[] | null | undefined;
  let reading: Pending;

  function* read(): Steps {
    const text = yield* wait(storage.getItem(key));
    try {
      resets = text == null ? null : [...(JSON.parse(text) as Lists[])];
    } catch {
      resets = [];
    }
  }

  function* write(next: Lists[]): Steps {
    resets = next;
    yield storage.setItem(key, JSON.stringify(next));
  }

  return {
    *begin() {
      yield* read();
      if (!resets) yield* write([]);
    },
    *noteReset(lists) {
      yield* read();
      const text = JSON.stringify(lists);
      if (resets) yield* write([...resets.filter((each) => JSON.stringify(each) !== text), lists]);
    },
    *wasReset(entry) {
      if (resets === undefined) yield (reading ??= drive(read())?.finally(() => (reading = undefined)));
      const place = resets?.length ? placeOf(prefix, [], entry) : undefined;
      return !!place && !!resets?.some((lists) => covers(lists, place.instance));
    },
  };
}
