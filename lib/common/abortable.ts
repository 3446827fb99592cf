/** A kind's api may have a form that stops acting once a signal is aborted. An effect gets that form from its `app`. */
export const abortable = /* @__PURE__ */ new WeakMap<object, (signal: AbortSignal) => object>();
