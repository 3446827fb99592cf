/** Errors that a kind has given to `onError` and then thrown on, so that a kind that catches one need not again. */
export const reported = /* @__PURE__ */ new WeakSet<object>();
