import type { Handler, Hono, MiddlewareHandler } from "hono";
import { NO_IDEMPOTENCY } from "../../store/idempotency/scope";
import type { App } from "../context";
import { authenticate } from "../middleware/authenticate";
import { normalizeToJson, readBody } from "../middleware/body";
import { idempotent } from "../middleware/idempotency";
import { readReplicas } from "../middleware/replicas";
import { requestLog } from "../middleware/request-log";
import { validateBody, validateParams, validateQuery } from "../middleware/validate";
import type { Api, Route } from "./route";

const NO_BYTES = new Uint8Array();

/** What the validators leave for the handler. */
type Validated = { out: Record<"param" | "query" | "json", unknown> };

function failureMessage(failure: string): MiddlewareHandler<App> {
  return (c, next) => {
    c.set("failure", failure);
    return next();
  };
}

/** The middleware that a route's declaration calls for, in the order in which it runs. */
function middlewareOf(api: Api, route: Route): MiddlewareHandler<App>[] {
  const isWrite = route.method !== "get";
  return [
    route.failure && failureMessage(route.failure),
    authenticate(route.access),
    readReplicas,
    ...(route.middleware ?? []),
    route.params && validateParams(route.params),
    route.query && validateQuery(route.query),
    isWrite && readBody(route.upload?.limit),
    route.body && normalizeToJson(api.bodyAsJson),
    route.body && validateBody(route.body, route.furtherErrors),
    isWrite && route.access !== "open" && idempotent,
  ].filter((middleware) => typeof middleware === "function");
}

function handlerOf(api: Api, route: Route): Handler<App, string, Validated> {
  return async (c) => {
    const { caller, bytes = NO_BYTES, idempotency = NO_IDEMPOTENCY } = c.var;
    const keyedCaller = caller && { ...caller, idempotency };
    const reply = await route.handle({
      params: c.req.valid("param"),
      query: c.req.valid("query"),
      body: c.req.valid("json"),
      bytes,
      idempotency,
      c,
      get caller() {
        if (!keyedCaller) throw new Error(`${route.path} has no caller`);
        return keyedCaller;
      },
    });
    if (reply instanceof Response) return reply;
    if (route.status === 204) return c.body(null, 204);
    return c.body(JSON.stringify(reply), route.status ?? 200, {
      "Content-Type": api.contentTypes?.reply ?? "application/json",
    });
  };
}

/** Adds an API's routes to the app. Whatever they throw goes to the app's `onError`. */
export function mount(app: Hono<App>, api: Api): void {
  for (const prefix of api.prefixes) if (api.middleware) app.use(`${prefix}/*`, api.middleware);
  for (const route of api.routes) {
    const path = route.path.replaceAll(/\{(\w+)\}/g, ":$1");
    app.on(route.method, path, requestLog(route.path), ...middlewareOf(api, route), handlerOf(api, route));
  }
}
