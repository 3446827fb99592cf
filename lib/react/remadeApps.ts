// React throws away the state of components that suspend before their first commit. If that state is the app, each
// retry makes a new one, which would fetch the same code and suspend again, without end. So an app that has not been
// mounted hands what it has waited for to the next app that asks for the same.
import type { AppForReact } from "../app/forReact.js";
import type { Load } from "../app/load.js";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import type { Undo } from "../types/index.js";

/** After this many apps in a row have waited for a start, which cannot be handed over, there will be no end. */
const MOST_APPS = 25;

interface Attempt<Work> {
  app: AppForReact;
  work: Work;
  /** How many apps in a row have had the code, and waited for its start. */
  inVain: number;
}

/** What a render waits for. */
interface Waited {
  load: Load;
}

/** For each reference or snapshot, the attempt that the next app goes on from. */
const attempts = /* @__PURE__ */ new WeakMap<object, Attempt<Waited>>();

function takeCode(from: AppForReact, { registry }: AppForReact): void {
  for (const { ref, imported, forwardsTo } of from.registry.lazies.values()) {
    if (!imported || !forwardsTo) continue;
    const own = registry.register(ref);
    if (own.ref !== ref || own.forwardsTo || own.factory) continue;
    own.forwardsTo = registry.register(forwardsTo.ref);
    own.imported = true;
  }
}

/** Begins work for a subject, given the work of an app that React may have thrown away. The undo forgets it. */
export function afterEarlierApps<Work extends Waited>(
  app: AppForReact,
  subject: object,
  begin: (earlier?: Work) => Work,
): [Work, Undo?] {
  // A server resumes a render where it suspended, and its apps belong to different visitors.
  if (app.isMounted || app.parent || typeof window === "undefined") return [begin()];
  const latest = attempts.get(subject) as Attempt<Work> | undefined;
  const earlier = latest && latest.app !== app && !latest.app.isMounted ? latest : undefined;
  if (earlier) takeCode(earlier.app, app);

  const work = begin(earlier?.work);
  const isStarting = work.load.state === "loading" && work.load.holds.length > 0;
  const attempt = { app, work, inVain: isStarting ? (earlier?.inVain ?? 0) + 1 : 0 };
  if (attempt.inVain > MOST_APPS) {
    fail("BAD_ARGUMENT", DEV && "React makes the app anew each time that a module's start suspends.", {
      fix:
        DEV && "Call app.start() in an effect, or put a <Suspense> below the component that makes the app.",
    });
  }
  // One that still waits will have the code first. Two that took turns to replace each other would never hand it over.
  if (earlier?.work.load.state !== "loading") attempts.set(subject, attempt);
  const forget = (): void => {
    if (attempts.get(subject) === attempt) attempts.delete(subject);
    stopListening();
  };
  const stopListening = app.onDispose(forget);
  return [work, forget];
}
