// Warnings and errors about kinds, which show at the first run. A production build has none of this.
import { fail, unknownKey } from "../../common/errors.js";
import { hasOwn, read } from "../../common/objects.js";
import { warnOnce } from "../../common/warn.js";
import { warnOfDroppedOptions } from "../../module/order.js";
import type { AnyKind, Assembly } from "../../types/index.js";

const OWN_PARAMS = ["app", "dispatch", "getState", "signal", "showStatus"];

type Rival = { feature: string; assemble?: (...args: never) => unknown };

/** Kinds that one function makes anew for each module have the same code, and are no rivals. */
export function warnOfRival({ feature, assemble }: Rival, first: Rival | undefined): void {
  if (!first || !assemble || isAlike(assemble, first.assemble)) return;
  warnOnce(
    "Two different kinds have this name. The first to arrive is assembled, and serves the modules of both.",
    {
      feature,
      fix: "Rename one, or list the one that should win in createApp({ features }).",
    },
  );
}

export function checkAssembly(feature: string, part: Assembly, others: ReadonlyMap<string, Assembly>): void {
  for (const param of Object.keys(part.hookParams ?? {})) {
    const [other] = [...others].find(([, each]) => hasOwn(each.hookParams ?? {}, param)) ?? [];
    const giver = OWN_PARAMS.includes(param) ? "the app" : other && `"${other}"`;
    if (giver) fail("BAD_KIND", `Both "${feature}" and ${giver} give the hook parameter "${param}".`);
  }
  const members: Record<keyof Assembly, 0> = {
    ...{ add: 0, skip: 0, afterAdd: 0, willStart: 0, start: 0, afterStart: 0, reset: 0, afterReset: 0 },
    ...{ afterRestart: 0, willUnload: 0, willRemove: 0, beforeHydrate: 0, afterWillStart: 0, didLoad: 0 },
    ...{ middleware: 0, provider: 0, moduleProvider: 0, hookParams: 0, api: 0, dispose: 0 },
  };
  const known = Object.keys(members);
  for (const key of Object.keys(part).filter((each) => !known.includes(each))) {
    warnOnce(`assemble returned a member that nothing calls. ${unknownKey(key, known)}`, {
      feature,
      fix: "Correct its name, or move it into `api`.",
    });
  }
}

const isAlike = (one: unknown, other: unknown): boolean => one === other || String(one) === String(other);

/** Warns of a kind in `features` that a later one of its name displaces. */
export function checkListedKinds(kinds: readonly AnyKind[]): void {
  const winners = new Map(kinds.map((kind) => [kind.feature, kind]));
  for (const kind of kinds) {
    const winner = winners.get(kind.feature);
    const members = Object.keys({ ...kind, ...winner }).filter((key) => key !== "options");
    if (members.every((key) => isAlike(read(kind, key), read(winner, key))))
      warnOfDroppedOptions(kind, winners.values());
    else
      warnOnce("Two different kinds in `features` have this name. Only the later is used.", {
        feature: kind.feature,
        fix: "Rename one, or remove it.",
      });
  }
}
