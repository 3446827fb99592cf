import * as React from "react";
import { AppProvider } from "../react/AppProvider.js";
import type { App } from "../types/index.js";

type Act = (work: () => void) => void;

export interface Wrapper {
  Component: (props: { children?: React.ReactNode }) => React.ReactNode;
  /** Unmounts what is rendered inside, so that no view sees its app being disposed. */
  empty: () => void;
}

export function createWrapper(app: App): Wrapper {
  const mounted = new Set<() => void>();
  let isEmpty = false;
  const read = (): boolean => isEmpty;
  const subscribe = (listener: () => void) => (mounted.add(listener), () => void mounted.delete(listener));

  return {
    Component: function TestWrapper(props) {
      const hide = React.useSyncExternalStore(subscribe, read, read);
      return hide ? null : React.createElement(AppProvider, { ...props, app });
    },
    empty() {
      isEmpty = true;
      if (!mounted.size) return;
      const tell = (): void => mounted.forEach((listener) => listener());
      // `act` has its name from React 18.3 on, and warns outside a test environment.
      const { unstable_act, act = unstable_act } = React as Partial<Record<"act" | "unstable_act", Act>>;
      if (act && Reflect.get(globalThis, "IS_REACT_ACT_ENVIRONMENT")) act(tell);
      else tell();
    },
  };
}
