import type { AnyFactory, SharedRef } from "./markers.js";

/** What a factory returned last time: the module's name, and which of its `Modulist` calls made it. */
export interface LastResult {
  name: string | undefined;
  at: number;
}

export const lastResults = /* @__PURE__ */ new WeakMap<AnyFactory, LastResult>();

/**
 * A module's name is only known once its factory has run, but graph errors come before that.
 * The literal in the factory's text survives minifying, so it serves as a guess.
 */
export function guessName(factory: AnyFactory): string | undefined {
  const known = lastResults.get(factory);
  // A class makes no module, whatever its methods say.
  return known
    ? known.name
    : /^(?!class\b)[^]*?\(\s*\{\s*name\s*:\s*(["'`])([^"'`$]+)\1/.exec(
        String(factory.original ?? factory),
      )?.[2];
}

/** What to call a reference in messages. A factory with no name is called after the token that it fills. */
export function labelOf(ref: SharedRef, token?: SharedRef): string {
  // Values are left out, since the module may need none of them.
  if (ref.$ref === "keyed") {
    return labelOf(ref.target, token) + (typeof ref.key === "string" ? `#${ref.key}` : "");
  }
  if (ref.$ref === "lazy") return ref.id;
  if (ref.$ref) return ref.label ?? (typeof ref.id === "function" ? ref.id.name : String(ref.id));
  return guessName(ref) || (ref.original ?? ref).name || (token ? labelOf(token) : "an unnamed factory");
}
