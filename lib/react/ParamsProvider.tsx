"use client";
import { useContext, useMemo, type ReactNode } from "react";
import { DEV } from "../common/development.js";
import { asValues } from "../container/checks.js";
import { mergeValues, textOf } from "../container/markers.js";
import { AppContext } from "./context.js";

export interface ParamsProviderProps {
  /** A value that is `undefined` leaves the one from further up in place. */
  params: Readonly<Record<string, string | undefined>>;
  children?: ReactNode;
}

/** Supplies values of params to `useModule`, `useModuleStatus` and `<ModuleLoader>` below. */
export function ParamsProvider({ params, children }: ParamsProviderProps): ReactNode {
  const above = useContext(AppContext);
  const own = asValues(params, DEV && "The params of <ParamsProvider>");
  const value = useMemo(
    () => (own.size ? { ...above, params: mergeValues(above.params, own) } : above),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- an object that is written in place is new on each render
    [above, textOf(own)],
  );
  return <AppContext.Provider value={value}>{children}</AppContext.Provider>;
}
