import type { MiddlewareHandler } from "hono";
import type { Access } from "../auth/access";
import { checkAccess } from "../auth/access";
import { authorized } from "../auth/principal";
import type { App } from "../context";

/** Refuses a request that the access rule does not allow, and otherwise sets `caller`. */
export function authenticate(access: Access): MiddlewareHandler<App> {
  return async (c, next) => {
    const principal = await checkAccess(c, access);
    if (principal) c.set("caller", authorized(c.env, principal));
    await next();
  };
}
