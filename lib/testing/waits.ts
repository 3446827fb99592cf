import { ModulistError } from "../common/errors.js";
import { after } from "../common/timers.js";
import { badArgument } from "./messages.js";

/** Timers treat anything longer as 1 ms. */
const LONGEST = 2 ** 31 - 1;

interface Wait<T> {
  /** Completes "waiting for". */
  what: string;
  timeout: number;
  /** Gives the result, boxed, once there is one. */
  look: () => [T] | undefined;
}

export interface Waits {
  wait: <T>(wait: Wait<T>) => Promise<T>;
  /** Something happened: every open wait looks again, oldest first. */
  check: () => void;
  /** Rejects the open waits, and any later one that is not met at once. */
  close: () => void;
}

export function checkTimeout(timeout: unknown): number {
  if (typeof timeout === "number" && timeout >= 0) return timeout;
  throw badArgument("timeout is a number of milliseconds", timeout);
}

/** `failure` gives what makes waiting pointless, and `account` says what did happen. */
export function createWaits(failure: () => Error | undefined, account: () => string): Waits {
  const open = new Set<() => void>();
  let closed = false;
  const check = (): void => open.forEach((poll) => poll());

  async function wait<T>({ what, timeout, look }: Wait<T>): Promise<T> {
    // Made now, so that the stack leads to the line of the test that waited.
    const { stack = "" } = new Error();
    const giveUp = (reason: string): never => {
      const error = new ModulistError("TEST_FAILED", `${reason} waiting for ${what}.\n${account()}`);
      error.stack = `${String(error)}\n${stack.replace(/^Error\n/, "")}`;
      throw error;
    };

    let cancel!: () => void;
    const outcome = await new Promise<() => T>((end) => {
      const settle = (result: () => T): void => {
        open.delete(poll);
        end(result);
      };
      function poll(): void {
        try {
          const error = failure();
          if (error) throw error;
          const found = look();
          if (found) settle(() => found[0]);
          else if (closed) giveUp("The test finished while");
        } catch (error) {
          settle(() => {
            throw error;
          });
        }
      }
      cancel = after(Math.min(timeout, LONGEST), () => settle(() => giveUp(`Timed out after ${timeout} ms`)));
      open.add(poll);
      poll();
    });
    cancel();
    return outcome();
  }

  return {
    wait,
    check,
    close() {
      closed = true;
      check();
    },
  };
}
