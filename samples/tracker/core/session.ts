import { effect, inject, Modulist } from "redux-modulist";
import type { Grant } from "../types.js";

/** The server is trusted to send what each endpoint promises. */
export interface Answer<Body> extends Omit<Response, "json"> {
  json(): Promise<Body>;
}

async function ask(init?: RequestInit): Promise<Grant | null> {
  const answer: Answer<Grant | null> = await fetch("/api/session", init);
  if (!answer.ok) throw new Error(`The server answered ${answer.status}.`);
  return answer.json();
}

const initialState: { grant: Grant | null } = { grant: null };

const model = Modulist.model({
  initialState,
  effects: {
    signIn: async (user: string) => ({
      grant: await ask({ method: "POST", body: JSON.stringify({ user }) }),
    }),
    // Many requests find the token expired at once, and share one refresh.
    refresh: effect(
      async (_: void, { app, state }) => {
        const grant = await ask();
        if (state.grant && state.grant.user !== grant?.user) await app?.restart();
        return { grant };
      },
      { overlap: "first" },
    ),
    async signOut(_: void, { app }) {
      await ask({ method: "DELETE" });
      // In every tab the streams close, and the state and the storage are cleared.
      await app?.restart();
    },
  },
});

export const Session = inject([], () =>
  Modulist({
    name: "session",
    model,
    lifecycle: ({ actions }) => ({
      // A failure is in the effect's status, and must not fail the start.
      init: ({ dispatch }) => dispatch(actions.refresh()).catch(() => undefined),
    }),
  }),
);
