import { z } from "zod";
import { orNotFound } from "../../../../billing/core/refusal";
import { PAYMENT_STATUSES } from "../../../../billing/model/payment";
import { executeOnRecord } from "../../../../engine/commands/execute";
import { cents, idOf, text } from "../../../../engine/fields";
import type { Route } from "../../../../http/routing/route";
import { route } from "../../../../http/routing/route";
import { listPayments } from "../../../../store/payments/payments";
import { payments, refunds } from "../../../../store/schema/payments";
import { idParam, readRoutes } from "../../resource";
import { paymentSchema, presentPayment, presentRefund, refundSchema } from "../../shapes/payments";
import { ownerFilters } from "../invoices/invoices";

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
        payment: presentPayment(
          orNotFound(
            result.payments.find(({ id }) => id === paymentId),
            "Payment",
          ),
        ),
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
