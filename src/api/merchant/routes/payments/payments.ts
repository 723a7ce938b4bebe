import { z } from "zod";
import { orNotFound } from "../../../../billing/core/refusal";
import { PAYMENT_STATUSES } from "../../../../billing/model/payment";
import { executeOnRecord } from "../../../../engine/commands/execute";
import type { CommandResult } from "../../../../engine/commands/perform";
import { cents, idOf, text } from "../../../../engine/fields";
import type { Route } from "../../../../http/routing/route";
import { route } from "../../../../http/routing/route";
import { listPayments } from "../../../../store/payments/payments";
import { payments, refunds } from "../../../../store/schema/payments";
import { idParam, readRoutes } from "../../resource";
import { paymentSchema, presentPayment, presentRefund, refundSchema } from "../../shapes/payments";
import { ownerFilters } from "../invoices/invoices";

function paymentIn({ payments }: CommandResult, id: number): z.infer<typeof paymentSchema> {
  return presentPayment(
    orNotFound(
      payments.find((payment) => payment.id === id),
      "Payment",
    ),
  );
}

export const paymentRoutes: Route[] = [
  ...readRoutes(
    {
      kind: "payment",
      table: payments,
      name: "payment",
      permission: "pull.payments",
      schema: paymentSchema,
      present: presentPayment,
    },
    {
      list: listPayments,
      filters: {
        ...ownerFilters,
        invoiceId: idOf("invoice").optional(),
        status: z.enum(PAYMENT_STATUSES).optional(),
      },
    },
  ),
  route({
    method: "post",
    path: "/api/payments/{id}/cancel",
    summary: "Abandon a payment that the provider never took up",
    description:
      "It answers 409 if the provider may have taken it. The invoice stays open, and the customer is asked to pay it.",
    access: { permission: "update.payment" },
    params: idParam("payment"),
    body: z.object({
      force: z
        .boolean()
        .default(false)
        .describe("Abandon it even so. Money that still arrives pays the invoice, or else is refunded"),
    }),
    reply: z.object({ payment: paymentSchema }),
    handle: async ({ caller, params: { id: paymentId }, body: { force } }) => ({
      payment: paymentIn(
        await executeOnRecord(caller, { type: "cancel_payment", paymentId, force }),
        paymentId,
      ),
    }),
  }),
  route({
    method: "post",
    path: "/api/payments/{id}/refresh",
    summary: "Ask the gateway about a payment now",
    description: "Its result, refunds and disputes are booked as if its webhook had come.",
    access: { permission: "update.payment" },
    params: idParam("payment"),
    reply: z.object({ payment: paymentSchema }),
    handle: async ({ caller, params: { id: paymentId } }) => ({
      payment: paymentIn(await executeOnRecord(caller, { type: "recheck", paymentId }), paymentId),
    }),
  }),
  route({
    method: "post",
    path: "/api/payments/{id}/refund",
    summary: "Refund a payment",
    description: "A credit note is issued when the money has gone back.",
    access: { permission: "create.refund" },
    params: idParam("payment"),
    body: z.object({
      amountCents: cents.min(1).optional().describe("All that is left, unless given"),
      reason: text().nullish(),
    }),
    status: 201,
    reply: z.object({ refund: refundSchema, payment: paymentSchema }),
    async handle({ caller, params: { id: paymentId }, body: { amountCents = null, reason = null } }) {
      const result = await executeOnRecord(caller, { type: "refund", paymentId, amountCents, reason });
      return {
        refund: presentRefund(
          orNotFound(
            result.refunds.find(({ id }) => result.made.includes(id)),
            "Refund",
          ),
        ),
        payment: paymentIn(result, paymentId),
      };
    },
  }),
  ...readRoutes(
    {
      kind: "refund",
      table: refunds,
      name: "refund",
      permission: "pull.refunds",
      schema: refundSchema,
      present: presentRefund,
    },
    { filters: { paymentId: idOf("payment").optional() } },
  ),
];
