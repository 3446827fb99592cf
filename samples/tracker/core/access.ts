import { currentApp, inject, Modulist, watch, watchers } from "redux-modulist";
import type { Roles } from "../types.js";
import { Http } from "./http.js";
import { Session } from "./session.js";

const initialState: { roles: Roles | null } = { roles: null };

/** What the user may do. It arrives well after the session, and no page waits for it but those that need it. */
export const Access = inject([Session, Http, currentApp], (session, http, { store }) => {
  const userOf = (root: unknown): string | undefined => session.selectors.grant(root)?.user;
  return Modulist(
    {
      name: "access",
      model: Modulist.model({
        initialState,
        selectors: {
          /** `undefined` until that is known. */
          isAdmin: ({ roles }, ws: string) => (roles ? roles[ws] === "admin" : undefined),
        },
        effects: {
          async fetch(_: void, { signal }) {
            const answer = await http.request<Roles>("roles", { signal });
            return { roles: answer.ok ? await answer.json() : {} };
          },
        },
      }),
      watchers: ({ actions }) => ({ user: watch(userOf, (user) => user && store.dispatch(actions.fetch())) }),
    },
    [watchers],
  );
});
