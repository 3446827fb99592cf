import { isAction, type Middleware, type UnknownAction } from "redux";

/** The requests in flight of the RTK Query APIs in one app. */
export interface Requests {
  middleware: Middleware;
  /** Whatever these requests still answer arrives as if they had been aborted. */
  abandon: (reducerPath: string) => void;
}

const REQUEST = /^(.*)\/execute(?:Query|Mutation)\/(pending|fulfilled|rejected)$/;

/**
 * Aborting is not enough: an answer may be on its way to the store already, and older versions of Redux Toolkit
 * do not list a refetch among their running queries. The cache would ignore it, but other reducers would not.
 */
export function followRequests(): Requests {
  const open = new Map<unknown, { reducerPath: string; isAbandoned?: true }>();

  function check(action: UnknownAction): UnknownAction {
    const [, reducerPath, status] = REQUEST.exec(action.type) ?? [];
    if (reducerPath === undefined) return action;
    const { requestId, arg } = (action.meta ?? {}) as { requestId?: string; arg?: unknown };
    const request = open.get(requestId);
    if (status === "pending") open.set(requestId, { reducerPath });
    else open.delete(requestId);
    if (!request?.isAbandoned) return action;
    return {
      type: action.type.replace(/fulfilled$/, "rejected"),
      error: { name: "AbortError", message: "Aborted" },
      meta: {
        requestId,
        arg,
        requestStatus: "rejected",
        aborted: true,
        condition: false,
        rejectedWithValue: false,
      },
    };
  }

  return {
    middleware: () => (next) => (action) => next(isAction(action) ? check(action) : action),
    abandon(reducerPath) {
      for (const request of open.values())
        if (request.reducerPath === reducerPath) request.isAbandoned = true;
    },
  };
}
