import { effect, Modulist, type InstanceOf } from "redux-modulist";
import type { Http } from "../core/http.js";
import type { Draft, FieldErrors, Issue, Status } from "../types.js";

interface EditorState {
  /** What the server last said. */
  issue: Issue | null;
  /** The form, once the user has typed in it. */
  draft: Draft | null;
  /** The moves that the server has yet to answer, by request. The page shows the last of them. */
  moves: Record<string, Status>;
  errors: FieldErrors;
}

const initialState: EditorState = { issue: null, draft: null, moves: {}, errors: {} };

export function createModel(http: InstanceOf<typeof Http>, path: string) {
  async function patch(change: Partial<Issue>): Promise<{ errors: FieldErrors } | { issue: Issue }> {
    const answer = await http.request<Issue>(path, { method: "PATCH", body: JSON.stringify(change) });
    if (answer.status === 422) return { errors: await answer.json() };
    if (!answer.ok) throw new Error(`The server answered ${answer.status}.`);
    return { issue: await answer.json() };
  }

  return Modulist.model({
    initialState,
    selectors: {
      form: ({ draft, issue }) => draft ?? issue,
      status: ({ moves, issue }) => Object.values(moves).at(-1) ?? issue?.status,
    },
    effects: {
      async fetch(_: void, { signal }) {
        const answer = await http.request<Issue>(path, { signal });
        return { issue: answer.ok ? await answer.json() : null };
      },

      // Each keystroke calls this. The form shows it at once, and one request follows a pause or the page's closing.
      save: effect(
        async (draft: Draft, { rejectWithValue }) => {
          const result = await patch(draft);
          return "errors" in result ? rejectWithValue(result.errors) : result.issue;
        },
        {
          debounce: 400,
          overlap: "queue",
          pending(state, { meta }) {
            state.draft = meta.arg;
          },
          fulfilled(state, { payload }) {
            state.issue = payload;
            state.errors = {};
          },
          rejected(state, { payload, error }) {
            if (!error) state.errors = payload;
          },
        },
      ),

      move: effect(
        async (status: Status, { rejectWithValue }) => {
          const result = await patch({ status });
          return "errors" in result ? rejectWithValue(result.errors) : result.issue;
        },
        {
          overlap: "queue",
          pending(state, { meta }) {
            state.moves[meta.requestId] = meta.arg;
            delete state.errors.status;
          },
          fulfilled(state, { payload, meta }) {
            delete state.moves[meta.requestId];
            state.issue = payload;
          },
          rejected(state, { payload, error, meta }) {
            delete state.moves[meta.requestId];
            state.errors.status = error ? "The change was not saved." : payload.status;
          },
        },
      ),
    },
  });
}
