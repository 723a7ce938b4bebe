import { z } from "zod";
import { formatId } from "../../billing/ids";
import type { Api } from "../../http/route";
import { auditRoutes } from "./routes/audit";
import { campaignRoutes } from "./routes/campaigns";
import { couponRoutes } from "./routes/coupons";
import { credentialRoutes } from "./routes/credentials";
import { customerRoutes } from "./routes/customers";
import { deliveryRoutes } from "./routes/deliveries";
import { documentRoutes } from "./routes/documents";
import { eventRoutes } from "./routes/events";
import { exportRoutes } from "./routes/exports";
import { featureRoutes } from "./routes/features";
import { gatewayRoutes } from "./routes/gateways";
import { importRoutes } from "./routes/imports";
import { ledgerRoutes } from "./routes/ledger";
import { lifecycleRoutes } from "./routes/lifecycle";
import { merchantRoutes } from "./routes/merchant";
import { orderRoutes } from "./routes/orders";
import { paymentLinkRoutes } from "./routes/payment-links";
import { paymentMethodRoutes } from "./routes/payment-methods";
import { paymentOptionRoutes } from "./routes/payment-options";
import { planRoutes } from "./routes/plans";
import { portalLinkRoutes } from "./routes/portal-links";
import { priceRoutes } from "./routes/prices";
import { reportRoutes } from "./routes/reports";
import { sandboxRoutes } from "./routes/sandbox";
import { subscriptionReadRoutes } from "./routes/subscription-reads";
import { subscriptionRoutes } from "./routes/subscriptions";
import { taxRateRoutes } from "./routes/tax-rates";
import { termsRoutes } from "./routes/terms";
import { usageRoutes } from "./routes/usage";
import { webhookRoutes } from "./routes/webhooks";

const errorSchema = z
  .object({
    error: z.string().describe("What went wrong, in a sentence"),
    code: z.string(),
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
    ...ledgerRoutes,
    ...documentRoutes,
    ...importRoutes,
    ...exportRoutes,
    ...eventRoutes,
    ...auditRoutes,
    ...webhookRoutes,
    ...deliveryRoutes,
    ...sandboxRoutes,
  ],
  errorSchema,
  fail(c, { status, code, message, details, subscriptionId }) {
    const body: z.infer<typeof errorSchema> = {
      error: message,
      code,
      details: details.length > 0 ? details.map(({ issue: _issue, ...detail }) => detail) : undefined,
      subscription:
        subscriptionId === undefined ? undefined : { id: formatId("subscription", subscriptionId) },
      requestId: c.var.requestId,
    };
    return c.json(body, status);
  },
};
