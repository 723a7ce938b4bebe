import { z } from "zod";
import { MAX_ADD_ONS } from "../../billing/catalogue/items";
import type { Env } from "../../env";
import { sign, verify } from "../../tokens";
import type { Caller } from "../caller";
import { findPricesOnSale } from "../catalogue/prices";
import { idOf, webAddress } from "../fields";
import { findCustomer } from "./customers";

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

const DEFAULT_SECONDS = 15 * 60;

const MAX_SECONDS = 24 * 3600;

/** It travels in the session's cookie. */
const MAX_RETURN_URL = 1000;

export const portalLinkInput = z.object({
  customerId: idOf("customer"),
  addOnPriceIds: z
    .array(idOf("price"))
    .max(MAX_ADD_ONS)
    .default([])
    .describe("The prices that the customer may add to a subscription"),
  returnUrl: webAddress.max(MAX_RETURN_URL).optional().describe("Where the portal's way back leads"),
  expiresIn: z.int().min(1).max(MAX_SECONDS).default(DEFAULT_SECONDS).describe("In seconds"),
});

/** Checks the customer and the add-ons on offer, and makes a link on the host of `base`. */
export async function createPortalLink(
  caller: Caller,
  base: string,
  { expiresIn, ...grant }: z.infer<typeof portalLinkInput>,
): Promise<string> {
  await findCustomer(caller.store, grant.customerId, "customerId");
  await findPricesOnSale(
    caller,
    grant.addOnPriceIds.map((priceId, index) => ({ priceId, field: `addOnPriceIds.${index}` })),
  );
  return portalLink(caller.env, base, { ...grant, merchantId: caller.merchant.id }, expiresIn);
}
