// Leaves Node with the built-ins of ES2020 and WeakRef, and with only the web APIs that docs/support.md names.
const iterator = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
const typedArray = Object.getPrototypeOf(Uint8Array.prototype);
const copying = "at findLast findLastIndex toReversed toSorted toSpliced with";

for (const [owner, names] of [
  [globalThis, "AggregateError FinalizationRegistry Iterator structuredClone"],
  [Array, "fromAsync"],
  [Array.prototype, copying],
  [typedArray, copying],
  [iterator, "drop every filter find flatMap forEach map reduce some take toArray"],
  [Error, "isError"],
  [Map, "groupBy"],
  [Object, "groupBy hasOwn"],
  [Promise, "any try withResolvers"],
  [RegExp, "escape"],
  [Set.prototype, "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union"],
  [String.prototype, "at isWellFormed replaceAll toWellFormed"],
  [AbortSignal, "abort any timeout"],
  [AbortSignal.prototype, "reason throwIfAborted"],
]) {
  for (const name of names.split(" ")) delete owner[name];
}

// `cause` came with ES2022.
globalThis.Error = new Proxy(Error, {
  construct: (target, [message], newTarget) => Reflect.construct(target, [message], newTarget),
});
