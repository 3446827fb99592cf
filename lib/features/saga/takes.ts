type Taker = ((input: unknown) => void) & { cancel?: () => void };
type Matcher = (input: unknown) => boolean;

/** The side of a channel that a `take` uses. */
export interface Takeable {
  take(taker: Taker, matches?: Matcher): void;
}

/** All that one run of a root saga listens for. */
export interface Takes {
  /** The store's actions, as an `actionChannel` takes them. */
  actions: Takeable;
  /** What a `take` effect listens to in place of its own channel, or of the store's. */
  channelFor: (effect: { channel?: Takeable; pattern?: unknown }) => Takeable;
  /** Whether it waits for more than its watchers do: for a channel, or for the next step of a flow. */
  isMidway: () => boolean;
  /** Ends the takes that are open. No later one hears the store. */
  close: () => void;
}

interface Listener {
  isCalling: () => boolean;
  isOutdated: (action: unknown) => boolean;
  report: (error: unknown) => void;
}

/** Cancelling a task leaves its `actionChannel` listening, so a run keeps a list of its own. */
export function createTakes(store: Takeable, { isCalling, report, isOutdated }: Listener): Takes {
  /** Each open take, with the pattern or the channel that it waits for. */
  const open = new Map<Taker, unknown>();
  /** The patterns that the saga listens for of its own accord: those of its watchers. */
  const watched = new Set<unknown>([undefined]);
  let hasHeard = false;
  let isClosed = false;

  const listenTo = (channel: Takeable, subject?: unknown): Takeable => ({
    take(callback, matches) {
      const taker: Taker = (input) => {
        if (!open.delete(taker)) return;
        hasHeard ||= !isCalling();
        callback(input);
      };
      callback.cancel = () => void (open.delete(taker) && taker.cancel?.());
      if (isClosed && channel === store) return;
      if (!hasHeard && channel === store) watched.add(subject);
      open.set(taker, subject);
      channel.take(taker, (input) => {
        try {
          return !isOutdated(input) && (!matches || matches(input));
        } catch (error) {
          // It would keep the action from every later saga.
          report(error);
          return false;
        }
      });
    },
  });

  return {
    actions: listenTo(store),
    channelFor: ({ channel, pattern }) => listenTo(channel ?? store, channel ?? pattern),
    isMidway: () => hasHeard && [...open.values()].some((subject) => !watched.has(subject)),
    close() {
      isClosed = true;
      for (const taker of open.keys()) taker.cancel?.();
      open.clear();
    },
  };
}
