// Three marked middleware. An action asks for one by carrying its mark, and may carry several.
import type { UnknownAction } from "redux";
import { inject, marked, middleware, Modulist, token } from "redux-modulist";

export const BaseUrl = token<string>("BaseUrl");
export const Storage = token<{ setItem(key: string, value: string): void }>("Storage");

export interface FetchMark {
  path: string;
  /** With a body, the request is a POST. */
  body?: unknown;
  done: string;
  failed: string;
}

/** `$storage: key` stores the action's payload under that key. */
const storing = (setItem: (key: string, value: string) => void) =>
  marked("storage", () => (next) => (action) => {
    const { $storage, payload } = action as { $storage: string; payload: unknown };
    setItem($storage, JSON.stringify(payload));
    return next(action);
  });

/** `$batch: actions` dispatches those after the action itself. */
const batching = marked("batch", ({ dispatch }) => (next) => (action) => {
  const result = next(action);
  for (const each of (action as { $batch: UnknownAction[] }).$batch) dispatch(each);
  return result;
});

/** `$fetch: { path, body, done, failed }` sends a request. `dispatch` then gives a promise of its end. */
const fetching = (baseUrl: string) =>
  marked("fetch", ({ dispatch }) => {
    async function request({ path, body, done, failed }: FetchMark): Promise<UnknownAction> {
      try {
        const init = body === undefined ? {} : { method: "POST", body: JSON.stringify(body) };
        const response = await fetch(baseUrl + path, init);
        const answer: unknown = await response.json();
        return { type: response.ok ? done : failed, payload: [answer] };
      } catch (error) {
        return { type: failed, payload: [String(error)] };
      }
    }
    return (next) => (action) => {
      next(action);
      return request((action as { $fetch: FetchMark }).$fetch).then(dispatch);
    };
  });

export const Services = inject([BaseUrl, Storage], (baseUrl, storage) =>
  Modulist(
    {
      name: "services",
      middleware: () => [storing((key, value) => storage.setItem(key, value)), batching, fetching(baseUrl)],
    },
    [middleware],
  ),
);
