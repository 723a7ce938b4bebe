import type { MiddlewareHandler } from "hono";
import { isOriginAllowed } from "../../store/merchants/directory";
import type { App, RequestContext } from "../context";
import { BOOKMARK_HEADER } from "./replicas";

/** The headers, beyond the few that browsers always show, that a page may read. */
const EXPOSED = [
  "Link",
  "X-Total-Count",
  "X-Total-Pages",
  "X-Page",
  "X-Per-Page",
  "X-Request-Id",
  "Idempotent-Replayed",
  "Location",
  "Retry-After",
  "WWW-Authenticate",
  BOOKMARK_HEADER,
].join(", ");

/** Chromium keeps a preflight no longer than this. It grants nothing by itself, so it is safe to keep. */
const PREFLIGHT_SECONDS = 7200;

/** A preflight carries no credential, so it passes if any merchant allows the origin. */
async function preflight(c: RequestContext, origin: string): Promise<Response> {
  c.header("Vary", "Origin, Access-Control-Request-Headers");
  if (!(await isOriginAllowed(c.env, origin))) return c.body(null, 204);
  return c.body(null, 204, {
    "Access-Control-Allow-Origin": origin,
    "Access-Control-Allow-Methods": "GET, POST, PUT, PATCH, DELETE",
    "Access-Control-Allow-Headers": c.req.header("access-control-request-headers") ?? "",
    "Access-Control-Max-Age": String(PREFLIGHT_SECONDS),
  });
}

/** An error from before the merchant was known holds nobody's data, and a page must see that its token has expired. */
async function mayRead(c: RequestContext, origin: string): Promise<boolean> {
  const { merchant } = c.var;
  if (merchant) return merchant.settings.allowedOrigins.includes(origin);
  // If the database is what failed, the reply that says so must still go out.
  return c.res.status >= 400 && isOriginAllowed(c.env, origin).catch(() => false);
}

/** Lets pages on the merchant's allowed origins call an API. Credentials are bearer tokens, never cookies. */
export const cors: MiddlewareHandler<App> = async (c, next) => {
  const origin = c.req.header("origin");
  if (origin && c.req.method === "OPTIONS") return preflight(c, origin);
  await next();
  c.header("Vary", "Origin", { append: true });
  if (origin && (await mayRead(c, origin))) {
    c.header("Access-Control-Allow-Origin", origin);
    c.header("Access-Control-Expose-Headers", EXPOSED);
  }
  return c.res;
};
