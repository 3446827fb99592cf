import type { IncomingMessage, ServerResponse } from "node:http";
import { ApiError } from "../services/api.js";
import { isRecord } from "../services/model.js";

const MAX_BODY = 16 * 1024;

export function refuse(status: number, message: string): never {
  throw new ApiError(status, message);
}

export function send(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { "content-type": type, "content-length": Buffer.byteLength(body) }).end(body);
}

export const sendJson = (response: ServerResponse, status: number, body: unknown): void =>
  send(response, status, "application/json; charset=utf-8", JSON.stringify(body));

/** Only JSON is read, which a form on another site cannot send. */
export async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  if (request.headers["content-type"]?.split(";")[0] !== "application/json") refuse(415, "Send JSON.");
  let text = "";
  // An oversized body is drained rather than cut off, so that its sender can read the answer.
  for await (const chunk of request.setEncoding("utf8")) if (text.length <= MAX_BODY) text += String(chunk);
  if (text.length > MAX_BODY) refuse(413, "The request is too large.");
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    refuse(400, "The body is not valid JSON.");
  }
  return isRecord(body) ? body : refuse(400, "The body must be a JSON object.");
}

/** The path and query of a request. Its `Host` header plays no part. */
export function urlOf({ url = "" }: IncomingMessage): URL {
  if (!url.startsWith("/")) refuse(400, "The path must start with a slash.");
  const parsed = new URL(`http://shop.invalid${url}`);
  try {
    decodeURIComponent(parsed.pathname);
  } catch {
    refuse(400, "The path is not correctly encoded.");
  }
  return parsed;
}
