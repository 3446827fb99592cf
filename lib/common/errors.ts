import { DEV } from "./development.js";

/** A plug-in gets a copy of its own only once it is built, so a production build keeps this advice. */
export const SHARE_ONE_COPY =
  "Share one copy of redux-modulist, react and react-redux between host and plug-in.";

/** What to do about each kind of mistake. The keys are the stable error codes. */
const fixes = {
  BAD_NAME: 'Give the module a name such as "todos" or "shop.cart", with no "#" and no empty part.',
  DUPLICATE_NAME: "Rename one of them.",
  UNKNOWN_FEATURE: "Correct the key, or import its kind and list it: Modulist(config, [kind]).",
  BAD_DECLARATION: "Correct the declaration.",
  HIDDEN_MEMBER: "Rename the dependency entry.",
  BAD_KIND: "Correct the kind.",
  KIND_CYCLE: "Remove one `before` or `after`.",
  BAD_ARGUMENT: "Correct the call.",
  UNDEFINED_DEPENDENCY:
    "This usually means an import cycle: two files import each other. Move what they share to a third file.",
  NOT_A_FACTORY: "Pass the factory itself (Todos), not what it returns (Todos()).",
  MISSING_BINDING: "Add provide(token, factory) or provideValue(token, value) to `bindings`.",
  DEPENDENCY_CYCLE: "Move what they share to a module of its own.",
  DISABLED: "Enable it, or depend on it through optional().",
  LAZY_DEPENDENCY: "Make the dependent lazy too, or load it with app.load().",
  BAD_FACTORY: "A factory returns a module or a service at once. Slow work belongs in lifecycle.init.",
  LIMIT_EXCEEDED: "Share instances, or use keyed(), in place of nested own().",
  STATE_CLASH: 'Rename one: a name that holds state cannot also be a group ("shop.main" and "shop.cart").',
  UNDEFINED_STATE: "Write (state = initial, action) => next, and return `state` for any other action.",
  STATE_NOT_FOUND: "Mount the module's reducer, or list the module in the scope's bridge.track.",
  NOT_LOADED: "Await app.load() first or, unless it is lazy, list it in `modules`.",
  IMPORT_FAILED: "Check the import, then load it again.",
  START_FAILED: "Mend the cause, then try again.",
  CANCELLED: "Keep the hold until loading ends.",
  APP_DISPOSED: "Create a new app.",
  SETTLE_TIMEOUT: "Raise the timeout, or keep endless work from starting on the server.",
  TIMED_OUT: "Give the slow work a time limit of its own, or raise `timeout`.",
  MODULE_FAILED: "Mend the module. A new load, or `retry`, brings it back.",
  BAD_SNAPSHOT: "Pass what app.snapshot() gave, parsed from JSON.",
  BAD_ASSET: "Correct the asset or its contract.",
  NO_PROVIDER: "Render it inside <AppProvider>, and bundle one copy of redux-modulist and react-redux.",
  NO_MODULE: "Render it below a module's `view`.",
  DUPLICATE_LIBRARY: SHARE_ONE_COPY,
  TEST_FAILED: "Mend the module, or the expectation.",
} as const;

/** A stable name for one kind of mistake. */
export type ErrorCode = keyof typeof fixes;

/** The module instance and the feature that a fault belongs to, where there is one. */
export interface FaultSource {
  module?: string | undefined;
  feature?: string | undefined;
  /** For a fault in a saga: the tasks that led to it. */
  sagaStack?: string | undefined;
}

/** Everything that a {@link ModulistError} can say besides its code and problem. */
export interface ErrorDetails extends Omit<FaultSource, "sagaStack"> {
  path?: readonly string[] | undefined;
  cause?: unknown;
  /** Replaces the code's usual advice. */
  fix?: string | false | undefined;
}

/** Every mistake that the library finds. Branch on `code`; messages may be reworded. */
export class ModulistError extends Error {
  override readonly name = "ModulistError";
  declare readonly code: ErrorCode;
  declare cause?: unknown;
  /** What went wrong, without the place and the fix that `message` adds. */
  declare readonly problem: string;
  declare readonly module: string | undefined;
  declare readonly feature: string | undefined;
  /** The chain of dependents that led here, outermost first. */
  declare readonly path: readonly string[];
  /** What to do about it. A production build leaves the library's own advice out, and this is empty. */
  declare readonly fix: string;

  /** `false` stands for a text that a production build has left out, as in `DEV && "..."`. */
  constructor(code: ErrorCode, text: string | false, details: ErrorDetails = {}) {
    const { module, feature, path = [] } = details;
    const problem = text === false ? "See a development build." : text;
    const fix = details.fix || (DEV ? fixes[code] : "");
    super(
      `[${code}] ${formatPlace(details)}${problem}` +
        `${path.length > 1 ? `\nPath: ${formatPath(path)}` : ""}${fix && `\nFix: ${fix}`}`,
    );
    // Older engines ignore the constructor's `cause`.
    if ("cause" in details)
      Object.defineProperty(this, "cause", { value: details.cause, writable: true, configurable: true });
    Object.assign(this, { code, problem, module, feature, path, fix });
  }
}

/** Throws a {@link ModulistError}, also from within an expression. */
export function fail(code: ErrorCode, problem: string | false, details?: ErrorDetails): never {
  throw new ModulistError(code, problem, details);
}

/** Adds a place to whatever was thrown. A ModulistError keeps its code and all that it already knows. */
export function locate(
  thrown: unknown,
  code: ErrorCode,
  what: string | false,
  place: ErrorDetails,
): ModulistError {
  if (!(thrown instanceof ModulistError)) {
    // Redux Toolkit's unwrap() throws a plain object with a message.
    const message = (thrown as { message?: unknown } | null | undefined)?.message;
    const text = typeof message === "string" ? message : describe(thrown);
    return new ModulistError(code, what ? `${what}: ${text}` : text, { ...place, cause: thrown });
  }
  const located = new ModulistError(thrown.code, thrown.problem, {
    module: thrown.module ?? place.module,
    feature: thrown.feature ?? place.feature,
    path: thrown.path.length ? thrown.path : place.path,
    fix: thrown.fix,
    ...("cause" in thrown && { cause: thrown.cause }),
  });
  // The first error's frames point into the user's code; the new one's only into the library.
  if (DEV) located.stack = thrown.stack?.replace(thrown.message, () => located.message);
  return located;
}

/** The start of a message that says where, if that is known. */
export function formatPlace({ module, feature }: FaultSource): string {
  const place = [module && `module "${module}"`, feature && `feature "${feature}"`].filter(Boolean);
  return place.length ? `In ${place.join(", ")}: ` : "";
}

/** A dependency path as text. The middle of a very long one is left out. */
export function formatPath(path: readonly string[]): string {
  return (path.length > 40 ? [...path.slice(0, 20), "...", ...path.slice(-20)] : path).join(" -> ");
}

/** A short, safe account of any value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  return Array.isArray(value) ? "an array" : value && typeof value === "object" ? "an object" : String(value);
}

/** The problem text for a key that is not among the known ones, with the nearest of those. */
export function unknownKey(key: string, known: readonly string[]): string {
  if (!DEV) return `Unknown key "${key}".`;
  const letters = (word: string, other: string): number =>
    word.split("").filter((letter, at) => other.slice(Math.max(0, at - 1), at + 2).includes(letter)).length;
  const likeness = (word: string): number =>
    (letters(key, word) + letters(word, key)) / (key.length + word.length);
  const [nearest] = [...known].sort((a, b) => likeness(b) - likeness(a));
  const hint = nearest && likeness(nearest) > 0.65 ? ` Did you mean "${nearest}"?` : "";
  return `Unknown key "${key}".${hint} Known keys: ${known.join(", ")}.`;
}

/** Errors that a kind has given to `onError` and then thrown on, so that a kind that catches one need not again. */
export const reported = /* @__PURE__ */ new WeakSet<object>();
