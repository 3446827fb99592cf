import type { Middleware, MiddlewareAPI } from "redux";

type Handler = (action: unknown) => unknown;

interface Link {
  handle: Handler | undefined;
  previous: Link | undefined;
  next: Link | undefined;
}

export interface MiddlewareChain {
  middleware: Middleware;
  /** What the store has given it. */
  api: () => MiddlewareAPI | undefined;
  use: (middleware: Middleware) => () => void;
}

/**
 * One middleware that runs a changing list of others. Each is set up exactly once, `next` included,
 * because some keep their state in that stage. Redux Toolkit's dynamic middleware cannot remove one.
 */
export function createMiddlewareChain(): MiddlewareChain {
  const head: Link = { handle: undefined, previous: undefined, next: undefined };
  let tail = head;
  let api: MiddlewareAPI;
  let onward: Handler;

  /** A removed link keeps its pointers, so an action that it passes on late still finds its way. */
  const after =
    (link: Link): Handler =>
    (action) => {
      let at = link.next;
      while (at && !at.handle) at = at.next;
      return (at?.handle ?? onward)(action);
    };

  return {
    middleware: (storeApi) => (next) => {
      api = storeApi;
      onward = next;
      return after(head);
    },
    api: () => api,
    use(middleware) {
      const link: Link = { handle: undefined, previous: undefined, next: undefined };
      link.handle = middleware(api)(after(link));
      link.previous = tail;
      tail = tail.next = link;
      return () => {
        const { previous, next } = link;
        if (!previous) return;
        link.handle = link.previous = undefined;
        previous.next = next;
        if (next) next.previous = previous;
        else tail = previous;
      };
    },
  };
}
