import { z } from "zod";
import { isoTime } from "../../../billing/core/calendar";
import { formatId } from "../../../billing/core/ids";
import type { Payment, Refund, Transaction } from "../../../billing/model/payment";
import { PAYMENT_STATUSES } from "../../../billing/model/payment";
import { GATEWAYS } from "../../../billing/model/payment-method";
import { shownTime } from "../../../http/fields";

const transactionSchema = z.object({
  id: z.string(),
  subscriptionId: z.string(),
  customerId: z.string(),
  invoiceId: z.string().nullable(),
  gateway: z.enum(GATEWAYS),
  amountCents: z.int(),
  currency: z.string(),
  status: z.enum(PAYMENT_STATUSES),
  reference: z.string().nullable().describe("The gateway's id for it"),
  message: z.string().nullable().describe("Why it failed or is delayed"),
  createdAt: shownTime,
  updatedAt: shownTime,
});

export const paymentSchema = transactionSchema
  .extend({
    paymentMethodId: z.string().nullable(),
    failureCode: z.string().nullable(),
    refundedCents: z.int().describe("Refunds made or under way"),
    chargedBackCents: z.int(),
    campaignId: z.string().nullable(),
  })
  .meta({ id: "Payment" });

export const refundSchema = transactionSchema
  .extend({
    paymentId: z.string(),
    reason: z.string().nullable(),
    external: z.boolean().describe("Made at the provider, and not through Perennial"),
  })
  .meta({ id: "Refund" });

function presentTransaction(
  kind: "payment" | "refund",
  transaction: Transaction,
): z.infer<typeof transactionSchema> {
  const { gateway, amountCents, currency, status, reference, message } = transaction;
  return {
    id: formatId(kind, transaction.id),
    subscriptionId: formatId("subscription", transaction.subscriptionId),
    customerId: formatId("customer", transaction.customerId),
    invoiceId: formatId("invoice", transaction.invoiceId),
    gateway,
    amountCents,
    currency,
    status,
    reference,
    message,
    createdAt: isoTime(transaction.createdAt),
    updatedAt: isoTime(transaction.updatedAt),
  };
}

/** A payment. Its token stays out. */
export function presentPayment(payment: Payment): z.infer<typeof paymentSchema> {
  const { failureCode, refundedCents, chargedBackCents } = payment;
  return {
    ...presentTransaction("payment", payment),
    paymentMethodId: formatId("paymentMethod", payment.methodId),
    failureCode,
    refundedCents,
    chargedBackCents,
    campaignId: formatId("campaign", payment.campaignId),
  };
}

/** A refund. */
export function presentRefund(refund: Refund): z.infer<typeof refundSchema> {
  return {
    ...presentTransaction("refund", refund),
    paymentId: formatId("payment", refund.paymentId),
    reason: refund.reason,
    external: refund.external ?? false,
  };
}
