import { waitUntil } from "cloudflare:workers";
import type { MiddlewareHandler } from "hono";
import { forgetControls, recentControls, refusePaused, reportIds } from "../../engine/operations/controls";
import { isRewound } from "../../store/sql/errors";
import type { App } from "../context";

/** The routes that must work while the database does not. */
const OPERATIONS = "/api/admin/";

/** Surrounds every request that may change something. */
export const guardWrites: MiddlewareHandler<App> = async (c, next) => {
  if (["GET", "HEAD", "OPTIONS"].includes(c.req.method) || c.req.path.startsWith(OPERATIONS)) return next();
  const { pause } = await recentControls(c.env);
  if (pause?.reason === "restoring") refusePaused(pause);
  const handled = next();
  // Otherwise a client that hangs up would cancel the work, perhaps between a charge and its record.
  waitUntil(handled.catch(() => {}));
  await handled;
  if (isRewound(c.error)) forgetControls();
  reportIds(c.env);
};
