import { effect, Modulist, type ModuleWith } from "redux-modulist";
import type { Account, Credentials } from "../../services/model.js";
import type { Accounts } from "./Accounts.js";

interface SessionState {
  /** Who the server says is signed in. */
  account: Account | null;
  /** The last sign-in in any tab. It outlasts a session that ends by itself, as that customer's data does. */
  lastSignIn: { username: string; at: number } | null;
  refusal: string | null;
}

const initialState: SessionState = { account: null, lastSignIn: null, refusal: null };

export const createModel = (accounts: Accounts) =>
  Modulist.model({
    initialState,
    effects: {
      restore: async (_: void, { signal }) => ({ account: await accounts.current(signal) }),
      signIn: effect(
        async (credentials: Credentials, { app, state }) => {
          const { account, refusal } = await accounts.signIn(credentials);
          if (!account) return { refusal };
          const { username } = account;
          const previous = state.account ?? state.lastSignIn;
          // The previous customer never signed out. The cart stays, since the new one may have filled it.
          if (previous && previous.username !== username) await app?.restart({ except: ["cart"] });
          return { account, lastSignIn: { username, at: Date.now() }, refusal };
        },
        // Each answer sets the cookie, so calls take turns and the state ends with the account that the cookie names.
        { overlap: "queue" },
      ),
      signOut: effect(
        async (_: void, { app }) => {
          await accounts.signOut();
          // Every module in every tab forgets the customer, also one that is stored and not loaded.
          await app?.restart();
        },
        { overlap: "first" },
      ),
    },
  });

export type SessionModule = ModuleWith<ReturnType<typeof createModel>>;
