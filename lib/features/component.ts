import { isValidElement } from "react";

/** A function, a class, or what `memo`, `forwardRef` and `lazy` return. An element is not one. */
export const isComponent = (value: unknown): boolean =>
  typeof value === "function" ||
  (typeof value === "object" && value !== null && "$$typeof" in value && !isValidElement(value));
