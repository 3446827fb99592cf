import { token } from "redux-modulist";
import {
  isRecord,
  type Account,
  type Credentials,
  type Order,
  type OrderRequest,
  type Product,
} from "./model.js";

/** An answer other than success. The message is written for the customer. A status of 0 means no answer. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The shop's own server is trusted to send what each endpoint promises. */
interface Answer<Body> extends Omit<Response, "json"> {
  json(): Promise<Body>;
}

interface Call {
  method?: "POST" | "DELETE";
  body?: object;
  signal?: AbortSignal | undefined;
}

interface ApiOptions {
  /** A server passes the visitor's cookie on. */
  cookie?: string;
  /** Hears that a request needed a session, and had none. */
  onSignedOut?: () => void;
}

/** The HTTP API at `origin`. */
export function createApi(origin: string, { cookie, onSignedOut }: ApiOptions = {}) {
  async function request<Body>(path: string, { method, body, signal }: Call = {}): Promise<Body> {
    const answer: Answer<Body> = await fetch(`${origin}/api${path}`, {
      method,
      signal,
      headers: { ...(cookie && { cookie }), ...(body && { "content-type": "application/json" }) },
      body: body && JSON.stringify(body),
    }).catch((error: unknown) => {
      throw signal?.aborted ? error : new ApiError(0, "The shop cannot be reached. Check your connection.");
    });
    if (answer.ok) return answer.json();
    if (answer.status === 401 && path !== "/session") onSignedOut?.();
    const problem: unknown = await answer.json().catch(() => undefined);
    const said = isRecord(problem) && typeof problem.message === "string" ? problem.message : undefined;
    throw new ApiError(answer.status, said ?? "Something went wrong on our side.");
  }

  return {
    products: (query: { q?: string; category?: string; id?: string } = {}, signal?: AbortSignal) =>
      request<Product[]>(`/products?${new URLSearchParams(query)}`, { signal }),
    account: (signal?: AbortSignal) => request<Account | null>("/session", { signal }),
    signIn: (body: Credentials) => request<Account>("/session", { method: "POST", body }),
    signOut: () => request<null>("/session", { method: "DELETE" }),
    orders: (signal?: AbortSignal) => request<Order[]>("/orders", { signal }),
    placeOrder: (body: OrderRequest) => request<Order>("/orders", { method: "POST", body }),
    allOrders: (signal?: AbortSignal) => request<Order[]>("/admin/orders", { signal }),
    restock: (id: string) => request<Product>("/admin/restock", { method: "POST", body: { id } }),
  };
}

export type ShopApi = ReturnType<typeof createApi>;

export const Api = token<ShopApi>("Api");
