"use client";
import { useEffect, useState, type ReactNode } from "react";
import { AppProvider } from "redux-modulist";
import { makeApp } from "@/modules";
import { overHttp } from "@/modules/source";

export function Providers({ children }: { children: ReactNode }) {
  const [app] = useState(() => makeApp(overHttp));
  useEffect(() => void app.start(), [app]);
  return <AppProvider app={app}>{children}</AppProvider>;
}
