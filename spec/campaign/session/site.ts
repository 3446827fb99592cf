// The app that each tab of a session runs. Every value that a user enters names that user.
import { createApp, inject, instanceKey, isolated, keyed, Modulist, param } from "redux-modulist";
import { persist } from "redux-modulist/persist";
import { routes } from "redux-modulist/router";

export const FIELDS = ["a", "", "a.b", "cart"];
export const KEYS = ["", "a.b", "cart", "theme", "theme.json"];

const modelWith = (answer) =>
  Modulist.model({
    initialState: { a: "", fetched: "", served: "" },
    reducers: { put: (state, { payload: [field, value] }) => void (state[field] = value) },
    effects: { fetch: async (value) => (await answer(), (state) => void (state.fetched = value)) },
  });

/** `answer` gives a promise that the session settles some time later. */
export function createSite(storage, answer, onError) {
  const model = modelWith(answer);
  const stored = (name, more = {}) =>
    Modulist({ name, model, persist: { omit: ["served"] }, ...more }, [persist]);
  const cartVersion = () => () => stored("cart");
  const Cart = cartVersion();
  const Theme = () => stored("theme");
  const Draft = () => stored("draft");
  const Board = inject([param("ws"), param("id")], () => stored("board"));
  const Outbox = () =>
    stored("outbox", {
      lifecycle: ({ actions }) => ({
        async init({ dispatch }) {
          dispatch(actions.put(["a", "undone"]));
          await answer();
          throw new Error("Expected: the outbox cannot start.");
        },
      }),
    });
  const Plugin = () =>
    Modulist({
      name: "plugin",
      reducers(state = {}, { payload }) {
        if (payload?.[0] === "a.b") throw new Error("Expected: the plug-in is broken.");
        return state;
      },
    });
  let isBrittle = false;
  const Brittle = () =>
    Modulist({
      name: "brittle",
      reducers(state = {}) {
        if (!isBrittle) return state;
        throw new Error("Expected: a reducer throws during the sign-out.");
      },
    });
  const Table = inject([instanceKey], (key) => {
    if (key !== "users") throw new Error("Expected: there is no such table.");
    return stored("table");
  });
  const Mail = inject([Cart], (cart) => {
    async function enter({ dispatch, query }) {
      // A run that begins after a sign-out is the next user's.
      const value = site.user();
      await answer();
      dispatch(cart.actions.put(["fetched", `${value}:${query.get("n")}`]));
    }
    return Modulist({ name: "mail", routes: [{ path: "/mail", element: null, enter }] }, [routes]);
  });

  const app = createApp({
    modules: [Cart, Theme, Brittle, Mail, isolated(Plugin)],
    features: [persist.with({ storage })],
    middleware: (getDefault) => getDefault({ immutableCheck: false, serializableCheck: false }),
    devTools: false,
    onError,
  });
  const holds = new Map();
  let scope;

  const refOf = (place) =>
    place.startsWith("draft#")
      ? keyed(Draft, place.slice(6))
      : place.startsWith("board#")
        ? keyed(Board, { ws: place.slice(6), id: "1" })
        : place;

  const site = {
    app,
    user: () => "",
    /** The actions and state of a place, which is loaded if need be. */
    reach(place) {
      if (place === "scope") {
        scope ??= app.child({ id: "left/1", modules: [Draft] });
        scope.start().catch(() => undefined);
        return [scope, scope.get(Draft)];
      }
      if (place.includes("#") && !holds.has(place)) holds.set(place, app.load(refOf(place)));
      return [app, app.get(refOf(place))];
    },
    has: (place) => (place === "scope" ? !!scope : !place.includes("#") || holds.has(place)),
    leave(place) {
      holds.get(place)?.release();
      holds.delete(place);
    },
    /** A troubled sign-out meets a reducer that throws, and spares a module whose factory needs a real key. */
    signOut(how, isTroubled) {
      isBrittle = isTroubled;
      try {
        return app[how]({ except: isTroubled ? ["theme", Table] : ["theme"] });
      } finally {
        isBrittle = false;
      }
    },
    failLoad: () => app.load(Outbox),
    loadPlugin: () => app.load(Plugin),
    swap: () => app.replace(Cart, cartVersion()),
    visit: (count) => app.feature(routes).prepare(`/mail?n=${count}`),
    flush: () => app.feature(persist).flush(),
    texts: () => JSON.stringify([app.snapshot(), scope?.store.getState()]),
  };
  return site;
}
