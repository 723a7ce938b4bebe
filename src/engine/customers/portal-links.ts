import { z } from "zod";
import type { Env } from "../../env";
import { sign, verify } from "../../tokens";

/** Whose portal a link opens, and what it offers them there. */
export const portalGrant = z.object({
  merchantId: z.number(),
  customerId: z.number(),
  /** The prices that the customer may add to a subscription. */
  addOnPriceIds: z.array(z.number()),
  returnUrl: z.string().optional(),
});

export type PortalGrant = z.infer<typeof portalGrant>;

/** A link that opens a customer's portal, on the host of `base`, for so many real seconds. It stores nothing. */
export async function portalLink(
  env: Env,
  base: string,
  grant: PortalGrant,
  seconds: number,
): Promise<string> {
  return new URL(`/portal/enter?token=${await sign(env, "portal", grant, seconds)}`, base).href;
}

/** What a link's token grants, or null if it is not ours or has expired. */
export function readPortalLink(env: Env, token: string): Promise<PortalGrant | null> {
  return verify(env, "portal", token, portalGrant);
}
