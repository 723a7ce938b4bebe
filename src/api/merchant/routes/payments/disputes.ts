import { z } from "zod";
import { isoTime, timeOrNull } from "../../../../billing/core/calendar";
import { formatId } from "../../../../billing/core/ids";
import { DISPUTE_STATUSES, DISPUTE_TYPES, type Dispute } from "../../../../billing/model/dispute";
import { GATEWAYS } from "../../../../billing/model/payment-method";
import { idOf } from "../../../../engine/fields";
import { shownTime } from "../../../../http/fields";
import type { Route } from "../../../../http/routing/route";
import { disputes } from "../../../../store/schema/payments";
import { readRoutes } from "../../resource";

const schema = z
  .object({
    id: z.string(),
    paymentId: z.string(),
    invoiceId: z.string().nullable(),
    subscriptionId: z.string(),
    customerId: z.string(),
    gateway: z.enum(GATEWAYS),
    reference: z.string().nullable().describe("The gateway's id for it"),
    type: z
      .enum(DISPUTE_TYPES)
      .describe("A return is a debit that the customer's bank could not pay after all"),
    reason: z.string().describe("The provider's or the bank's code, such as fraudulent or AM04"),
    status: z.enum(DISPUTE_STATUSES),
    amountCents: z.int(),
    currency: z.string(),
    withdrawnAt: shownTime.nullable().describe("When the money was taken back"),
    reinstatedAt: shownTime.nullable().describe("When it was given to you again"),
    reinstatedCents: z
      .int()
      .describe("How much was given to you again. A dispute that is lost may return a part"),
    createdAt: shownTime,
    updatedAt: shownTime,
  })
  .meta({ id: "Dispute" });

function present(dispute: Dispute): z.infer<typeof schema> {
  const { gateway, reference, type, reason, status, amountCents, currency } = dispute;
  return {
    id: formatId("dispute", dispute.id),
    paymentId: formatId("payment", dispute.paymentId),
    invoiceId: formatId("invoice", dispute.invoiceId),
    subscriptionId: formatId("subscription", dispute.subscriptionId),
    customerId: formatId("customer", dispute.customerId),
    ...{ gateway, reference, type, reason, status, amountCents, currency },
    withdrawnAt: timeOrNull(dispute.withdrawnAt),
    reinstatedAt: timeOrNull(dispute.reinstatedAt),
    reinstatedCents: dispute.reinstatedAt === null ? (dispute.reinstatedCents ?? 0) : amountCents,
    createdAt: isoTime(dispute.createdAt),
    updatedAt: isoTime(dispute.updatedAt),
  };
}

export const disputeRoutes: Route[] = readRoutes(
  { kind: "dispute", table: disputes, name: "dispute", permission: "pull.disputes", schema, present },
  {
    filters: {
      paymentId: idOf("payment").optional(),
      customerId: idOf("customer").optional(),
      status: z.enum(DISPUTE_STATUSES).optional(),
    },
  },
);
