import type { AnyFactory, SharedRef } from "./markers.js";

/** What a factory returned last time: the module's name, and which of its `Modulist` calls made it. */
export interface LastResult {
  name: string | undefined;
  at: number;
  /** The module names that the factory made before that one. A name may depend on an app's bindings. */
  earlier?: readonly string[] | undefined;
}

export const lastResults = /* @__PURE__ */ new WeakMap<AnyFactory, LastResult>();

export function noteResult(factory: AnyFactory, result: LastResult): void {
  const last = lastResults.get(factory);
  const isOther = last?.name !== undefined && last.name !== result.name;
  result.earlier = isOther ? namesMadeBy(factory).filter((name) => name !== result.name) : last?.earlier;
  lastResults.set(factory, result);
}

/** In any app, newest first. */
export function namesMadeBy(factory: AnyFactory): string[] {
  const { name, earlier = [] } = lastResults.get(factory) ?? {};
  return name === undefined ? [...earlier] : [name, ...earlier];
}

const textOf = (factory: AnyFactory): string => String(factory.original ?? factory);

/** The first `name` in a factory's text, which survives minifying. It may be wrong, so no message shows it. */
export const guessName = (factory: AnyFactory): string | undefined =>
  /^(?!class\b)[^]*?\(\s*\{\s*name\s*:\s*(["'`])([^"'`$]+)\1/.exec(textOf(factory))?.[2];

const CALL = /\bModulist\)?\(/;
const MINIFIED_CALL = /\b\w{1,2}\((?=\{name:)/;

/** The module's name, if the factory calls `Modulist` just once, returns the result, and gives the name as a literal. */
export function writtenName(factory: AnyFactory): string | undefined {
  const text = textOf(factory);
  const [before = "", call = "", ...more] = text.split(CALL.test(text) ? CALL : MINIFIED_CALL);
  const isReturned = /(=>|\breturn)[\s(]*(0,\s*)?[\w$.]*$/.test(before) && !/^class\b/.test(before);
  return isReturned && !more.length
    ? /^\s*\{\s*name\s*:\s*(["'`])([^"'`$]+)\1\s*[,}]/.exec(call)?.[2]
    : undefined;
}

/** Graph errors come before any factory has run, and a name that is in doubt is not shown. */
function moduleNameOf(factory: AnyFactory): string | undefined {
  const known = lastResults.get(factory);
  return known ? (known.earlier?.length ? undefined : known.name) : writtenName(factory);
}

/** What to call a reference in messages. A factory with no name is called after the token that it fills. */
export function labelOf(ref: SharedRef, token?: SharedRef): string {
  // Values are left out, since the module may need none of them.
  if (ref.$ref === "keyed") {
    return labelOf(ref.target, token) + (typeof ref.key === "string" ? `#${ref.key}` : "");
  }
  if (ref.$ref === "lazy") return ref.id;
  if (ref.$ref) return ref.label ?? (typeof ref.id === "function" ? ref.id.name : String(ref.id));
  const name = ref.label ?? moduleNameOf(ref) ?? (ref.original ?? ref).name;
  return name || (token ? labelOf(token) : "an unnamed factory");
}
