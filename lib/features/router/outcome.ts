import { miniSerializeError } from "@reduxjs/toolkit";
import * as ReactRouter from "react-router";
import { isRecord } from "../../common/objects.js";
import { isStatus } from "./declaration.js";
import { isFollowable } from "./redirect.js";

/** How preparing an address ended. */
export interface RouteOutcome {
  /** For the HTTP response: 200, a route's own `status`, 404 if none matches, or a redirect's or a failure's. */
  status: number;
  /** Where a guard, an `enter` or `navigate` sends the visitor: the `Location` header, with the basename. */
  redirect?: string;
  /** All of a redirect's headers, if it has more than `Location`. */
  headers?: Headers;
  /** Why a guard, a load or an `enter` failed. */
  error?: Error;
}

/** How one page's guard, load or `enter` ended. Here `redirect` is as the route wrote it, and may be relative. */
export interface PageOutcome extends RouteOutcome {
  /** The redirect came from `redirectDocument`. */
  loadsDocument?: boolean;
  /** The page's module did not load. */
  isUnloaded?: boolean;
}

export const OK: RouteOutcome = { status: 200 };

const isResponse = (value: unknown): value is Response =>
  typeof Response !== "undefined" && value instanceof Response;

/** What React Router's `data()` makes. */
const isData = (value: unknown): value is { data: unknown; init: ResponseInit | null } =>
  isRecord(value) && value.type === "DataWithResponseInit";

/** Whether a value is a response. Throwing a response is a way to answer, and no fault. */
export const isAnswer = (thrown: unknown): boolean =>
  isResponse(thrown) || isData(thrown) || ReactRouter.isRouteErrorResponse(thrown);

/** Reads what React Router's `redirect`, `redirectDocument` and `replace` make. */
export function redirectOf(value: unknown): PageOutcome | undefined {
  if (!isResponse(value) || value.status < 300 || value.status > 399) return undefined;
  const { status, headers } = value;
  const redirect = headers.get("Location");
  if (redirect === null) return undefined;
  if (!isFollowable(redirect)) return failureOf(new Error("The redirect's address is not safe to follow."));
  return {
    status,
    redirect,
    headers,
    ...(headers.has("X-Remix-Reload-Document") && { loadsDocument: true }),
  };
}

/** An error view always gets an `Error`. Anything else that was thrown is its `cause`. */
export function failureOf(thrown: unknown): RouteOutcome {
  const { status: given, statusText } = Object(isData(thrown) ? thrown.init : thrown) as ResponseInit;
  const status = isStatus(given) && given >= 400 ? given : 500;
  if (thrown instanceof Error) return { status, error: thrown };
  const text = isData(thrown) && typeof thrown.data === "string" ? thrown.data : statusText;
  const message = text || miniSerializeError(thrown).message || `Status ${status}`;
  return { status, error: Object.assign(new Error(message), { cause: thrown }) };
}

/** What `enter` returns counts only if it is a redirect, or a response with the status of a failure. */
export function outcomeOf(result: unknown): PageOutcome {
  const status = isResponse(result) ? result.status : isData(result) ? result.init?.status : undefined;
  return redirectOf(result) ?? (status && status >= 400 ? failureOf(result) : OK);
}
