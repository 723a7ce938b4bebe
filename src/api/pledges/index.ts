import type { MiddlewareHandler } from "hono";
import { checkAccess } from "../../http/auth/access";
import type { App } from "../../http/context";
import type { Api } from "../../http/routing/route";
import { ERROR_TYPE, errorSchema, fail, missing } from "./errors";
import { REPLY_TYPE } from "./replies";
import { bodyAsJson } from "./requests";
import { pledgeRoutes } from "./routes";

/** A PUT or DELETE on the list's own path is one that has left out its id. */
const requireId: MiddlewareHandler<App> = async (c, next) => {
  const method = c.req.method.toLowerCase();
  const mayLackId = c.req.path === "/subscriptions" && (method === "put" || method === "delete");
  const meant = mayLackId && pledgeRoutes.find((route) => route.method === method);
  if (!meant) return next();
  await checkAccess(c, meant.access);
  throw missing("id");
};

/** For supporters, who choose their own amount. */
export const pledgesApi: Api = {
  name: "Pledges",
  description: "For supporters who choose their own amount, and the campaigns that receive it.",
  prefixes: ["/subscriptions", "/users"],
  routes: pledgeRoutes,
  middleware: requireId,
  contentTypes: { reply: REPLY_TYPE, error: ERROR_TYPE },
  bodyAsJson,
  errorSchema,
  fail,
};
