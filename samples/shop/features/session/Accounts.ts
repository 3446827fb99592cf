import { inject, injectable } from "inversify";
import { serviceId } from "redux-modulist";
import { Api, ApiError, type ShopApi } from "../../services/api.js";
import type { Account, Credentials } from "../../services/model.js";

/** The customer's session with the server. inversify builds it, once an app. */
@injectable()
export class Accounts {
  constructor(@inject(serviceId(Api)) private readonly api: ShopApi) {}

  current(signal: AbortSignal): Promise<Account | null> {
    return this.api.account(signal);
  }

  async signIn(credentials: Credentials): Promise<{ account?: Account; refusal: string | null }> {
    try {
      return { account: await this.api.signIn(credentials), refusal: null };
    } catch (error) {
      // A wrong password is an answer, not a fault, so it stays out of `onError`.
      if (error instanceof ApiError && error.status === 401) return { refusal: error.message };
      throw error;
    }
  }

  async signOut(): Promise<void> {
    await this.api.signOut();
  }
}
