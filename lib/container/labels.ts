import type { BareRef, Code } from "./references.js";

/** What a factory returned last time: the module's name, and which of its `Modulist` calls made it. */
export interface Shape {
  name: string | undefined;
  at: number;
}

export const shapes = new WeakMap<Code, Shape>();

/**
 * A module's name is only known once its factory has run, but graph errors come before that.
 * The literal in the factory's text survives minifying, so it serves as a guess. No result depends on it.
 */
export function guessName(code: Code): string | undefined {
  const known = shapes.get(code);
  return known
    ? known.name
    : /\(\s*\{\s*name\s*:\s*(["'`])([^"'`$]+)\1/.exec(String(code.original ?? code))?.[2];
}

/** What to call a reference in messages. */
export function labelOf(ref: BareRef): string {
  if (!ref.$ref) return guessName(ref) ?? ((ref.original ?? ref).name || "an unnamed factory");
  return typeof ref.id === "function" ? ref.id.name : String(ref.id);
}
