import { z } from "zod";
import { GATEWAYS } from "../../billing/model/payment-method";
import type { Env } from "../../env";
import { sign, verify } from "../../tokens";

/** How long a link works unless its maker says otherwise, in seconds. It outlasts the default retry schedule. */
export const LINK_LIFETIME: number = 30 * 24 * 60 * 60;

/** The gateways that have a page of their own. */
export const hostedGateways = z.enum(GATEWAYS).exclude(["offline"]);

const linkClaims = z.object({
  merchantId: z.number(),
  customerId: z.number(),
  /** The invoice to pay. Without it, the link adds a method. */
  invoiceId: z.number().optional(),
  /** The subscription that is to use the added method. */
  subscriptionId: z.number().optional(),
  gateway: hostedGateways.optional(),
  /** Where the customer goes afterwards. Without it they are shown the result. */
  returnUrl: z.string().optional(),
});

/** What a payment link lets its holder do. */
export type PaymentLinkClaims = z.infer<typeof linkClaims>;

const returnClaims = z.union([
  z.object({ merchantId: z.number(), setupId: z.number() }),
  z.object({ merchantId: z.number(), subscriptionId: z.number() }),
]);

/** What a customer is returning from: a method setup, or a checkout session for this subscription. */
export type ReturnClaims = z.infer<typeof returnClaims>;

/**
 * A link at which a customer pays an invoice, or without one adds a method. Making it stores nothing and calls
 * no gateway, and neither does merely opening it. `expiresIn` is in seconds, by the real clock.
 */
export async function paymentLink(
  env: Env,
  origin: string,
  { expiresIn = LINK_LIFETIME, ...link }: PaymentLinkClaims & { expiresIn?: number },
): Promise<string> {
  return new URL(`/pay/${await sign(env, "payment-link", link, expiresIn)}`, origin).href;
}

/** The link that a token stands for, or null if it is not ours or has expired. */
export function readLink(env: Env, token: string): Promise<PaymentLinkClaims | null> {
  return verify(env, "payment-link", token, linkClaims);
}

/** Our own address for a gateway to send a customer back to. No two are alike, so each leads to one payment. */
export async function returnLink(env: Env, origin: string, claims: ReturnClaims): Promise<string> {
  const token = await sign(env, "payment-return", { ...claims, jti: crypto.randomUUID() }, LINK_LIFETIME);
  return new URL(`/pay/return/${token}`, origin).href;
}

/** What the token of such an address stands for, or null if it is not ours or has expired. */
export function readReturn(env: Env, token: string): Promise<ReturnClaims | null> {
  return verify(env, "payment-return", token, returnClaims);
}
