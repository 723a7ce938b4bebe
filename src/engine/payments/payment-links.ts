import { z } from "zod";
import { wrongState } from "../../billing/core/refusal";
import type { GatewayName } from "../../billing/model/payment-method";
import type { Caller } from "../caller";
import { findCustomer } from "../customers/customers";
import { idOf, webAddress } from "../fields";
import { findOwnSubscription } from "../subscriptions/attributes";
import { findOwnInvoice, gatewayFor } from "./checkout-sessions";
import { hostedGateways, LINK_LIFETIME, paymentLink, returnLink } from "./link-tokens";
import { startSetup } from "./method-setup";

const MAX_LIFETIME = 365 * 24 * 60 * 60;

export const paymentLinkInput = z
  .object({
    customerId: idOf("customer"),
    invoiceId: idOf("invoice").optional().describe("The invoice to pay. Without it, the link adds a method"),
    subscriptionId: idOf("subscription")
      .optional()
      .describe("A subscription that is to use the added method"),
    gateway: hostedGateways
      .optional()
      .describe("Defaults to that of the customer's method, or else the connected one"),
    returnUrl: webAddress.optional().describe("Where the customer goes afterwards"),
    expiresIn: z.int().min(1).max(MAX_LIFETIME).default(LINK_LIFETIME).describe("In seconds"),
    tryPage: z
      .boolean()
      .optional()
      .describe(
        "First has the provider open a page that saves a method, and fails with its reason if it will not",
      ),
  })
  .refine(({ invoiceId, subscriptionId }) => invoiceId === undefined || subscriptionId === undefined, {
    path: ["subscriptionId"],
    message: "cannot be given with invoiceId",
  });

/** Checks that a link would work, and makes it. `gateway` is the one that it would lead to today. */
export async function createPaymentLink(
  caller: Caller,
  origin: string,
  { tryPage, ...input }: z.infer<typeof paymentLinkInput>,
): Promise<{ url: string; gateway: GatewayName }> {
  const { env, store, merchant } = caller;
  const { customerId, invoiceId, subscriptionId } = input;
  await findCustomer(store, customerId, "customerId");
  const invoice = invoiceId === undefined ? null : await findOwnInvoice(caller, customerId, invoiceId);
  if (invoice?.amountDueCents === 0)
    wrongState("invoice_not_owed", `The invoice is already ${invoice.status}`, "invoiceId");
  if (subscriptionId !== undefined)
    await findOwnSubscription(store, customerId, subscriptionId, "subscriptionId");
  const gateway = await gatewayFor(caller, customerId, input.gateway);
  if (tryPage) {
    const returnUrlFor = (setupId: number): Promise<string> =>
      returnLink(env, origin, { merchantId: merchant.id, setupId });
    await startSetup(caller, { customerId, subscriptionId, gateway, returnUrlFor, forMerchant: true });
  }
  return { url: await paymentLink(env, origin, { ...input, merchantId: merchant.id }), gateway };
}
