import { currentApp, inject, service } from "redux-modulist";
import { Session, type Answer } from "./session.js";

/** `fetch` for the API. It sends the token, and buys a new one when that has expired. */
export const Http = service(
  inject([Session, currentApp], (session, { store }) => ({
    async request<Body>(path: string, init?: RequestInit): Promise<Answer<Body>> {
      const send = (): Promise<Response> => {
        const authorization = session.selectors.grant(store.getState())?.token ?? "";
        return fetch(`/api/${path}`, { ...init, headers: { authorization } });
      };
      const answer = await send();
      if (answer.status !== 401) return answer;
      const renewed = await store.dispatch(session.actions.refresh());
      return renewed?.grant ? send() : answer;
    },
  })),
  { name: "http" },
);
