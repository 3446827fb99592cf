"use client";
import { createContext } from "react";
import type { Page } from "./page.js";

/** What `<ModuleRoutes>` shows for routes that have no view of their own for it. Absent in a data router. */
export const DefaultViews = /* @__PURE__ */ createContext<Pick<Page, "fallback" | "error"> | undefined>(
  undefined,
);
