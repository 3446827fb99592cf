import type { PayloadAction } from "@reduxjs/toolkit";
import { inject, Modulist, param } from "redux-modulist";
import { api, Api } from "./api.js";
import { Session } from "./session.js";

/** One instance for each workspace that is open. Whatever injects it is one for each workspace too. */
export const Workspace = inject([param("ws"), Session, Api], (ws, session) => {
  const initialState: { id: string; isLive: boolean; events: string[] } = {
    id: ws,
    isLive: false,
    events: [],
  };
  return Modulist({
    name: "workspace",
    model: Modulist.model({
      initialState,
      reducers: {
        heard(state, { payload }: PayloadAction<string>) {
          state.events = [payload, ...state.events].slice(0, 5);
        },
      },
    }),
    lifecycle: ({ actions }) => ({
      init({ dispatch, getState, signal }) {
        // A sign-out starts it again, for the moment until its page has left.
        if (!session.selectors.grant(getState())) return;
        const stream = new EventSource(`/api/${encodeURIComponent(ws)}/events`);
        const refetch = () => dispatch(api.util.invalidateTags([{ type: "Issues", id: ws }]));
        stream.onopen = () => {
          dispatch(actions.setIsLive(true));
          // What is cached from an earlier visit has missed the events since.
          refetch();
        };
        stream.onerror = () => dispatch(actions.setIsLive(false));
        stream.onmessage = ({ data }: MessageEvent<string>) => {
          dispatch(actions.heard(data));
          refetch();
        };
        signal.addEventListener("abort", () => stream.close());
      },
    }),
  });
});
