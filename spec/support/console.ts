import { format } from "node:util";

/** A substring of a message, or a pattern that matches it. */
export type Pattern = string | RegExp;

export const matches = (message: string, pattern: Pattern): boolean =>
  typeof pattern === "string" ? message.includes(pattern) : message.search(pattern) >= 0;

/** What the running test may write with console.error and console.warn. */
export interface ConsoleGuard {
  /** Every error and warning of the running test so far. */
  readonly messages: readonly string[];
  /** The test fails unless each pattern matches at least one message. */
  expectConsole(...patterns: Pattern[]): void;
  /** Tolerates messages that may not come, such as those of only one React version. */
  allowConsole(...patterns: Pattern[]): void;
}

// react-redux picks its effect hook once, at import, and the specs import it as a browser does. On a real
// server it picks the other one, so React 18 never gives this warning about react-redux's own components.
const importedForBrowser = /useLayoutEffect does nothing on the server[^\n]*\n\s+at [^\n]*react-redux/;

// Redux Toolkit times its development checks, so a busy machine alone causes this.
export const slowMachine = /InvariantMiddleware took \d+ms/;

/** Call inside a `describe`: a console error or warning fails the test, unless the test expects it. */
export function useCleanConsole(): ConsoleGuard {
  const messages: string[] = [];
  const expected: Pattern[] = [];
  const allowed: Pattern[] = [];
  let original: Pick<Console, "error" | "warn">;

  beforeEach("watch the console", () => {
    messages.length = expected.length = allowed.length = 0;
    original = { error: console.error, warn: console.warn };
    console.error = console.warn = (...parts: unknown[]) => {
      const message = format(...parts);
      if (!importedForBrowser.test(message) && !slowMachine.test(message)) messages.push(message);
    };
  });

  afterEach("check the console", function () {
    Object.assign(console, original);
    const known = [...expected, ...allowed];
    const problems = [
      ...messages
        .filter((message) => !known.some((pattern) => matches(message, pattern)))
        .map((message) => `Unexpected console output: ${message}`),
      // A production build has no warnings.
      ...(process.env.NODE_ENV === "production" ? [] : expected)
        .filter((pattern) => !messages.some((message) => matches(message, pattern)))
        .map((pattern) => `Expected console output matching ${String(pattern)}, and there was none.`),
    ];
    // Throwing here would skip the rest of the suite; this fails the one test.
    if (problems.length && this.currentTest?.state === "passed") {
      (this.test as Mocha.Hook).error(new Error(problems.join("\n\n")));
    }
  });

  return {
    messages,
    expectConsole: (...patterns) => void expected.push(...patterns),
    allowConsole: (...patterns) => void allowed.push(...patterns),
  };
}
