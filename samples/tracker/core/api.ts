import { createApi, type BaseQueryFn } from "@reduxjs/toolkit/query/react";
import { appOf, fromApi } from "redux-modulist";
import type { Issue } from "../types.js";
import { Http } from "./http.js";

const baseQuery: BaseQueryFn<string, unknown, number> = async (path, { getState, signal }) => {
  const answer = await appOf(getState).get(Http).request(path, { signal });
  return answer.ok ? { data: await answer.json() } : { error: answer.status };
};

export const api = createApi({
  baseQuery,
  tagTypes: ["Issues"],
  endpoints: (build) => ({
    issues: build.query<Issue[], { ws: string; status?: string; text?: string }>({
      query: ({ ws, status = "", text = "" }) =>
        `${encodeURIComponent(ws)}/issues?${new URLSearchParams({ status, text })}`,
      providesTags: (_issues, _error, { ws }) => [{ type: "Issues", id: ws }],
    }),
  }),
});

export const Api = fromApi(api);
