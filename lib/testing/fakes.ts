import { isRecord } from "../common/objects.js";
import type { AnyRef, BindingRef } from "../container/markers.js";
import { provideValue } from "../container/references.js";
import { fakes as knownFakes } from "../react/reads/argument.js";
import type { Binding, Token } from "../types/index.js";
import { badArgument } from "./messages.js";

/** A dependency may be named as `inject` lists it. With a key of its own it may not: a fake serves every key. */
function unwrap(ref: AnyRef | undefined): unknown {
  return ref?.$ref === "optional" || ref?.$ref === "own" || ref?.$ref === "sameKey"
    ? unwrap(ref.target)
    : ref;
}

function tokenIdOf(binding: Binding | undefined): unknown {
  const target = (binding as Partial<BindingRef> | undefined)?.target;
  return target?.$ref === "token" ? target.id : undefined;
}

/** The bindings and then the fakes. Anything but a list is left as it is, for `createApp` to refuse. */
export function withFakes(bindings: readonly Binding[] = [], fakes: unknown): readonly Binding[] {
  const isPair = (entry: unknown): entry is [AnyRef, unknown] => Array.isArray(entry) && entry.length === 2;
  if (!Array.isArray(fakes) || !fakes.every(isPair)) {
    throw badArgument("fakes is a list of pairs, such as [[Api, fakeApi]]", fakes);
  }
  if (!Array.isArray(bindings)) return bindings;
  for (const [, fake] of fakes) if (isRecord(fake)) knownFakes.add(fake);
  const faked = fakes.map(([ref, fake]) => provideValue(unwrap(ref) as Token, fake));
  // Being overridden is not enough for a token's real bindings: `all` would still build them.
  const ids: unknown[] = faked.flatMap((binding) => tokenIdOf(binding) ?? []);
  return [
    ...(bindings as readonly Binding[]).filter((binding) => !ids.includes(tokenIdOf(binding))),
    ...faked,
  ];
}
