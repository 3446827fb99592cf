import { effect, Modulist, type ModuleWith } from "redux-modulist";
import { ApiError, type ShopApi } from "../../services/api.js";
import type { Account } from "../../services/model.js";

const initialState: { account: Account | null; refusal: string | null } = { account: null, refusal: null };

export const createModel = (api: ShopApi) =>
  Modulist.model({
    initialState,
    effects: {
      restore: async (_: void, { signal }) => ({ account: await api.account(signal) }),
      // Each answer sets the cookie, so calls take turns and the state ends with the account that the cookie names.
      signIn: effect(
        async (credentials: { username: string; password: string }) => {
          try {
            return { account: await api.signIn(credentials), refusal: null };
          } catch (error) {
            // A wrong password is an answer, not a fault, so it stays out of `onError`.
            if (error instanceof ApiError && error.status === 401) return { refusal: error.message };
            throw error;
          }
        },
        { overlap: "queue" },
      ),
      signOut: async () => void (await api.signOut()),
    },
  });

export type SessionModule = ModuleWith<ReturnType<typeof createModel>>;
