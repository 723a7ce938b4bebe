import type { Permission } from "../../engine/merchants/permissions";
import { rateLimit } from "../../http/middleware/rate-limit";
import type { Route } from "../../http/routing/route";

/** The API's two sides. The public one needs no secret, and shows nothing of how a gateway is set up. */
export const [PRIVATE, PUBLIC] = ["/api/v1", "/public-api/v1"] as const;
export type Side = typeof PRIVATE | typeof PUBLIC;

/** Who may call a route that both sides have: the holder of a permission, or anyone within the rate limit. */
export function guardOf(side: Side, permission: Permission): Pick<Route, "access" | "middleware"> {
  if (side === PRIVATE) return { access: { permission } };
  return { access: "publishable", middleware: [rateLimit] };
}
