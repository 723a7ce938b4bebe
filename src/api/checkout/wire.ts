import { z } from "zod";
import { isoTime, type Time } from "../../billing/calendar";
import { limitRate } from "../../http/rate-limit";
import type { Route } from "../../http/route";

/** The API's two sides. The public one needs no secret, and shows nothing of how a gateway is set up. */
export const [PRIVATE, PUBLIC] = ["/api/v1", "/public-api/v1"] as const;
export type Side = typeof PRIVATE | typeof PUBLIC;

/** Who may call a route that both sides have: the holder of a permission, or anyone within the rate limit. */
export function guardOf(side: Side, permission: string): Pick<Route, "access" | "before"> {
  if (side === PRIVATE) return { access: { permission } };
  return { access: "publishable", before: (c, caller) => limitRate(c, caller?.merchant.id ?? null) };
}

export const offsetTime: z.ZodISODateTime = z.iso.datetime({ offset: true });

/** A time as this API writes it: "2027-01-31T00:00:00+00:00". */
export function withOffset(time: Time): string {
  return isoTime(time).replace("Z", "+00:00");
}
