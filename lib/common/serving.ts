import { DEV } from "./development.js";

/** What a visitor reads in place of a server's error. */
export const HIDDEN_ERROR = "Unexpected server error.";

/** The stores of the apps that prepare a page on a server. Their state goes into that page. */
const serving = /* @__PURE__ */ new WeakSet<object>();

export const markServing = ({ store }: { store: object }): void => void serving.add(store);

/** Whether an error's message must stay out of this app's state. It may quote a query or a password. */
export const hidesErrors = (app: { store: object } | undefined): boolean =>
  !DEV && !!app && serving.has(app.store);
