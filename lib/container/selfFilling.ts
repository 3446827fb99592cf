// Tokens that need no binding. Each carries the code that fills it, so an app that uses none has none of it.
import type { ServiceIdentifier } from "inversify";
import { DEV } from "../common/development.js";
import { fail } from "../common/errors.js";
import type { App, Token } from "../types/index.js";
import { asBare } from "./checks.js";
import { labelOf } from "./labels.js";
import type { AnyFactory, OptionalRef, TokenContext, TokenRef } from "./markers.js";
import { marked } from "./references.js";

/** In `inject`: the app. Use it once the factory has returned, as in a thunk or a service's method. */
export const currentApp: Token<App> = /* @__PURE__ */ marked({
  $ref: "token",
  id: /* @__PURE__ */ Symbol(),
  label: "currentApp",
  fill: ({ getApp }) => getApp,
});

/** Equal ids are one token, so they must give one list. */
const lists = /* @__PURE__ */ new Map<ServiceIdentifier, TokenRef>();

export function listOf(token: TokenRef): TokenRef {
  const list = lists.get(token.id) ?? {
    $ref: "token",
    id: Symbol(),
    label: `all(${labelOf(token)})`,
    fill: (context) => gather(token, context),
  };
  lists.set(token.id, list);
  return list;
}

function gather(token: TokenRef, { bindings, parent }: TokenContext): AnyFactory {
  const own = bindings.filter(({ target }) => target.$ref === "token" && target.id === token.id);
  // The last binding is asked for through the token, so that both follow a hot swap of it.
  const refs = own.map(({ factory }, at) => (at === own.length - 1 ? token : factory));
  const dependencies = refs.flatMap((target): OptionalRef | [] =>
    target ? { $ref: "optional", target, wanted: true } : [],
  );
  const factory = (...made: unknown[]): unknown[] => [
    ...(parent?.isBound(token.id) ? (parent.getAll?.(token.id) ?? [parent.get(token.id)]) : []),
    ...own
      .map(({ constant }, at) => (refs[at] ? made.shift() : constant?.value))
      .filter((value) => value !== undefined),
  ];
  return Object.assign(factory, { dependencies });
}

/** Every binding of a token: the parent container's, then those of `bindings` in order. Disabled modules are left out. */
export function all<T>(token: Token<T>): Token<T[]> {
  const ref = asBare(token, "all");
  if (ref.$ref !== "token") fail("BAD_ARGUMENT", DEV && `all() takes a token, got ${labelOf(ref)}.`);
  return marked(listOf(ref));
}
