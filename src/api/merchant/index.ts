import { z } from "zod";
import { formatId } from "../../billing/core/ids";
import type { Api } from "../../http/routing/route";
import { campaignRoutes } from "./routes/catalogue/campaigns";
import { couponRoutes } from "./routes/catalogue/coupons";
import { featureRoutes } from "./routes/catalogue/features";
import { paymentOptionRoutes } from "./routes/catalogue/payment-options";
import { planRoutes } from "./routes/catalogue/plans";
import { priceRoutes } from "./routes/catalogue/prices";
import { taxRateRoutes } from "./routes/catalogue/tax-rates";
import { balanceTransactionRoutes } from "./routes/customers/balance-transactions";
import { customerRoutes } from "./routes/customers/customers";
import { orderRoutes } from "./routes/customers/orders";
import { paymentMethodRoutes } from "./routes/customers/payment-methods";
import { portalLinkRoutes } from "./routes/customers/portal-links";
import { exportRoutes } from "./routes/exports";
import { importRoutes } from "./routes/imports";
import { documentRoutes } from "./routes/invoices/documents";
import { invoiceRoutes } from "./routes/invoices/invoices";
import { credentialRoutes } from "./routes/merchants/credentials";
import { merchantRoutes } from "./routes/merchants/merchant";
import { operationRoutes } from "./routes/operations";
import { deliveryRoutes } from "./routes/outbox/deliveries";
import { eventRoutes } from "./routes/outbox/events";
import { webhookRoutes } from "./routes/outbox/webhooks";
import { disputeRoutes } from "./routes/payments/disputes";
import { gatewayRoutes } from "./routes/payments/gateways";
import { paymentLinkRoutes } from "./routes/payments/payment-links";
import { paymentRoutes } from "./routes/payments/payments";
import { sandboxRoutes } from "./routes/payments/sandbox";
import { auditRoutes } from "./routes/reports/audit";
import { reportRoutes } from "./routes/reports/mrr";
import { lifecycleRoutes } from "./routes/subscriptions/lifecycle";
import { subscriptionReadRoutes } from "./routes/subscriptions/reads";
import { subscriptionRoutes } from "./routes/subscriptions/subscriptions";
import { termsRoutes } from "./routes/subscriptions/terms";
import { usageRoutes } from "./routes/usage";

const errorSchema = z
  .object({
    error: z.string().describe("What went wrong, in a sentence"),
    code: z.string(),
    reason: z.string().optional().describe("Says which condition is meant when the code is `wrong_state`"),
    details: z.array(z.looseObject({ field: z.string(), message: z.string() })).optional(),
    subscription: z
      .object({ id: z.string() })
      .optional()
      .describe("The one that stands in the way, or whose payment was declined"),
    requestId: z.string(),
  })
  .meta({ id: "Error" });

/** The complete API, for the merchant's back end. */
export const merchantApi: Api = {
  name: "Merchant",
  description: "Everything that Perennial does, for the merchant's back end.",
  prefixes: ["/api"],
  routes: [
    ...merchantRoutes,
    ...credentialRoutes,
    ...gatewayRoutes,
    ...featureRoutes,
    ...planRoutes,
    ...priceRoutes,
    ...couponRoutes,
    ...taxRateRoutes,
    ...campaignRoutes,
    ...customerRoutes,
    ...paymentMethodRoutes,
    ...balanceTransactionRoutes,
    ...orderRoutes,
    ...portalLinkRoutes,
    ...paymentLinkRoutes,
    ...paymentOptionRoutes,
    // Before the subscriptions' routes, whose {id} would match "mrr".
    ...reportRoutes,
    ...subscriptionRoutes,
    ...subscriptionReadRoutes,
    ...termsRoutes,
    ...lifecycleRoutes,
    ...usageRoutes,
    ...invoiceRoutes,
    ...paymentRoutes,
    ...disputeRoutes,
    ...documentRoutes,
    ...importRoutes,
    ...exportRoutes,
    ...eventRoutes,
    ...auditRoutes,
    ...webhookRoutes,
    ...deliveryRoutes,
    ...sandboxRoutes,
    ...operationRoutes,
  ],
  errorSchema,
  fail(c, { status, code, reason, message, details, subscriptionId }) {
    const body: z.infer<typeof errorSchema> = {
      error: message,
      code,
      reason,
      details:
        details.length > 0 ? details.map(({ issue: _issue, value: _value, ...detail }) => detail) : undefined,
      subscription:
        subscriptionId === undefined ? undefined : { id: formatId("subscription", subscriptionId) },
      requestId: c.var.requestId,
    };
    return c.json(body, status);
  },
};
