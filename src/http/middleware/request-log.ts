import type { MiddlewareHandler } from "hono";
import { log } from "../../log";
import type { App } from "../context";

/**
 * Logs a request that failed, or with LOG_REQUESTS every request. It logs the route's declared path,
 * because the real one may hold a token.
 */
export function requestLog(route: string): MiddlewareHandler<App> {
  return async (c, next) => {
    await next();
    const { status } = c.res;
    if (status >= 400 || c.env.LOG_REQUESTS === "true")
      log("request", { requestId: c.var.requestId, method: c.req.method, route, status });
  };
}
