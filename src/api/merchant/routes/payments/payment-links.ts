import { z } from "zod";
import { isoTime, wholeSeconds } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { orNotFound, wrongState } from "../../../../billing/core/refusal";
import { findCustomer } from "../../../../engine/customers/customers";
import { findOwnInvoice, gatewayFor } from "../../../../engine/payments/checkout-sessions";
import { hostedGateways, LINK_LIFETIME, paymentLink } from "../../../../engine/payments/payment-links";
import { idOf, shownTime, webAddress } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { findView } from "../../../../store/subscriptions/views";

const MAX_LIFETIME = 365 * 24 * 60 * 60;

const schema = z
  .object({
    url: z.string(),
    customerId: z.string(),
    invoiceId: z.string().nullable(),
    subscriptionId: z.string().nullable(),
    gateway: z.string(),
    returnUrl: z.string().nullable(),
    expiresAt: shownTime.describe("By the real clock, also in a sandbox"),
  })
  .meta({ id: "PaymentLink" });

export const paymentLinkRoutes: Route[] = [
  route({
    method: "post",
    path: "/api/payment-links",
    summary: "Make a link at which a customer pays an invoice or adds a payment method",
    description: "It leads to the gateway's own page. Whoever holds it can use it until it expires.",
    access: { permission: "create.payment-link" },
    body: z
      .object({
        customerId: idOf("customer"),
        invoiceId: idOf("invoice")
          .optional()
          .describe("The invoice to pay. Without it, the link adds a method"),
        subscriptionId: idOf("subscription")
          .optional()
          .describe("A subscription that is to use the added method"),
        gateway: hostedGateways
          .optional()
          .describe("Defaults to that of the customer's method, or else the connected one"),
        returnUrl: webAddress.optional().describe("Where the customer goes afterwards"),
        expiresIn: z.int().min(1).max(MAX_LIFETIME).default(LINK_LIFETIME).describe("In seconds"),
      })
      .refine(({ invoiceId, subscriptionId }) => invoiceId === undefined || subscriptionId === undefined, {
        path: ["subscriptionId"],
        message: "cannot be given with invoiceId",
      }),
    status: 201,
    reply: z.object({ paymentLink: schema }),
    async handle({ c, caller, body }) {
      const { env, store, merchant } = caller;
      const { customerId, invoiceId, subscriptionId } = body;
      await findCustomer(store, customerId, "customerId");
      const invoice = invoiceId === undefined ? null : await findOwnInvoice(caller, customerId, invoiceId);
      if (invoice?.amountDueCents === 0)
        wrongState("invoice_not_owed", `The invoice is already ${invoice.status}`, "invoiceId");
      if (subscriptionId !== undefined) {
        const view = await findView(store, subscriptionId);
        orNotFound(view?.customer.id === customerId ? view : null, "Subscription", "subscriptionId");
      }
      const gateway = await gatewayFor(caller, customerId, body.gateway);
      return {
        paymentLink: {
          url: await paymentLink(env, new URL(c.req.url).origin, { ...body, merchantId: merchant.id }),
          customerId: formatId("customer", customerId),
          invoiceId: formatId("invoice", invoiceId),
          subscriptionId: formatId("subscription", subscriptionId),
          gateway,
          returnUrl: body.returnUrl ?? null,
          expiresAt: isoTime(wholeSeconds(Date.now()) + body.expiresIn * 1000),
        },
      };
    },
  }),
];
