import type { MiddlewareHandler } from "hono";
import { checkPlain, jsonText, parseJson, readBytes } from "../body";
import type { App, RequestContext } from "../context";

/** Reads the body into `bytes`, and refuses it as soon as it passes the limit. */
export function readBody(limit?: number): MiddlewareHandler<App> {
  return async (c, next) => {
    c.set("bytes", await readBytes(c, limit));
    await next();
  };
}

/**
 * Passes the request on with a JSON body that is safe to validate. Hono's validator would take a body of any
 * other content type for an empty one, and curl labels JSON as a form unless it is told otherwise.
 */
export function normalizeToJson(
  toJson: (bytes: Uint8Array, c: RequestContext) => string = jsonText,
): MiddlewareHandler<App> {
  return async (c, next) => {
    const body = toJson(c.var.bytes ?? new Uint8Array(), c);
    checkPlain(parseJson(body));
    const headers = new Headers(c.req.raw.headers);
    headers.set("Content-Type", "application/json");
    c.req.raw = new Request(c.req.raw, { headers, body });
    await next();
  };
}
