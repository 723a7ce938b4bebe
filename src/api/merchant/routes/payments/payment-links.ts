import { z } from "zod";
import { isoTime, wholeSeconds } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { createPaymentLink, paymentLinkInput } from "../../../../engine/payments/payment-links";
import { shownTime } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";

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
    body: paymentLinkInput,
    status: 201,
    reply: z.object({ paymentLink: schema }),
    async handle({ c, caller, body }) {
      const { customerId, invoiceId, subscriptionId } = body;
      const { url, gateway } = await createPaymentLink(caller, new URL(c.req.url).origin, body);
      return {
        paymentLink: {
          url,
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
