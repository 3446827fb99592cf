import { miniSerializeError } from "@reduxjs/toolkit";
import { isRouteErrorResponse } from "react-router";
import { isRecord } from "../../common/objects.js";
import { isStatus } from "./declaration.js";

/** How preparing an address ended. */
export interface RouteOutcome {
  /** For the HTTP response: 200, a route's own `status`, 404 if none matches, or a redirect's or a failure's. */
  status: number;
  /** Where an `enter` sends the visitor. */
  redirect?: string;
  /** Why a load or an `enter` failed. */
  error?: Error;
}

export const OK: RouteOutcome = { status: 200 };

const isResponse = (value: unknown): value is Response =>
  typeof Response !== "undefined" && value instanceof Response;

/** What React Router's `data()` makes. */
const isData = (value: unknown): value is { data: unknown; init: ResponseInit | null } =>
  isRecord(value) && value.type === "DataWithResponseInit";

/** Whether it was thrown on purpose, to answer with a status. That is no fault. */
export const isAnswer = (thrown: unknown): boolean =>
  isResponse(thrown) || isData(thrown) || isRouteErrorResponse(thrown);

/** Reads what React Router's `redirect()` makes. */
export function redirectOf(value: unknown): RouteOutcome | undefined {
  if (!isResponse(value) || value.status < 300 || value.status > 399) return undefined;
  const redirect = value.headers.get("Location");
  return redirect === null ? undefined : { status: value.status, redirect };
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
export function outcomeOf(result: unknown): RouteOutcome {
  const status = isResponse(result) ? result.status : isData(result) ? result.init?.status : undefined;
  return redirectOf(result) ?? (status && status >= 400 ? failureOf(result) : OK);
}
