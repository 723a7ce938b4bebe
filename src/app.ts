import { Hono } from "hono";
import { apis } from "./api";
import { merchantApi } from "./api/merchant";
import { healthOf } from "./engine/operations/status";
import type { App } from "./http/context";
import { guardWrites } from "./http/middleware/writes";
import { Problem } from "./http/problem";
import { apiFor, failWith } from "./http/routing/errors";
import { mount } from "./http/routing/mount";
import { type OpenApiDocument, openApiDocument } from "./http/routing/openapi";
import { mountPages } from "./web";

const SECRETS = ["ADMIN_TOKEN", "TOKEN_SECRET", "ENCRYPTION_KEY"] as const;

let document: OpenApiDocument | undefined;

/** Built on first use, to keep it out of the Worker's start-up. */
function describe(): OpenApiDocument {
  document ??= openApiDocument(apis);
  return document;
}

/** Everything that the Worker serves over HTTP. A trailing slash makes no difference. */
export const app: Hono<App> = new Hono<App>({ strict: false });

app.use(async (c, next) => {
  c.set("requestId", `req_${crypto.randomUUID().replaceAll("-", "").slice(0, 20)}`);
  const missing = SECRETS.filter((name) => !c.env[name]);
  if (missing.length > 0)
    throw new Problem(503, "not_configured", `The deployment is missing the secret ${missing.join(", ")}`);
  await next();
  c.res.headers.set("X-Request-Id", c.var.requestId);
});

app.use(guardWrites);

app.get("/health", async (c) => {
  const health = await healthOf(c.env);
  return c.json(health, health.ok ? 200 : 503);
});
app.get("/openapi.json", (c) => c.json(describe()));

for (const api of apis) mount(app, api);
mountPages(app, describe);

app.onError((error, c) => failWith(c, apiFor(apis, c.req.path) ?? merchantApi, error));
app.notFound((c) =>
  failWith(
    c,
    apiFor(apis, c.req.path) ?? merchantApi,
    new Problem(404, "no_such_route", "There is no such route"),
  ),
);
