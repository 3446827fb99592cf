import { effect, Modulist, type ModuleWith } from "redux-modulist";
import type { Account, Credentials } from "../../services/model.js";
import type { Accounts } from "./Accounts.js";
import { forgetCustomer } from "./tabs.js";

const initialState: { account: Account | null; refusal: string | null } = { account: null, refusal: null };

export const createModel = (accounts: Accounts) =>
  Modulist.model({
    initialState,
    effects: {
      restore: async (_: void, { signal }) => ({ account: await accounts.current(signal) }),
      // Each answer sets the cookie, so calls take turns and the state ends with the account that the cookie names.
      signIn: effect((credentials: Credentials) => accounts.signIn(credentials), { overlap: "queue" }),
      signOut: effect(
        async (_: void, { app }) => {
          await accounts.signOut();
          if (app) forgetCustomer(app);
        },
        { overlap: "first" },
      ),
    },
  });

export type SessionModule = ModuleWith<ReturnType<typeof createModel>>;
