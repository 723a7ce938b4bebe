import { z } from "zod";
import { orNotFound, refuse } from "../../../../billing/core/refusal";
import { INVOICE_STATUSES } from "../../../../billing/model/invoice";
import { PAYMENT_STATUSES } from "../../../../billing/model/payment";
import { executeOnRecord, requireNotDeclined } from "../../../../engine/commands/execute";
import { cents, idOf, text } from "../../../../http/fields";
import { type Route, route } from "../../../../http/routing/route";
import { listCreditNotes, listInvoices, listPayments } from "../../../../store/invoices/invoices";
import { creditNotes, invoices, payments, refunds } from "../../../../store/schema/invoices";
import { findRecord, findRecords } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import { idParam, readRoutes } from "../../resource";
import {
  creditNoteSchema,
  invoiceSchema,
  paymentSchema,
  presentCreditNote,
  presentInvoice,
  presentPayment,
  presentRefund,
  refundSchema,
} from "../../shapes/invoices";

const owners = { subscriptionId: idOf("subscription").optional(), customerId: idOf("customer").optional() };
const invoiceId = idOf("invoice").optional();
const invoiceReply = z.object({ invoice: invoiceSchema });

async function showInvoice(store: Store, id: number): Promise<z.infer<typeof invoiceReply>> {
  return { invoice: presentInvoice(orNotFound(await findRecord(store, invoices, { id }), "Invoice")) };
}

export const invoiceRoutes: Route[] = [
  ...readRoutes(
    { kind: "invoice", table: invoices, name: "invoice", schema: invoiceSchema, present: presentInvoice },
    { list: listInvoices, filters: { ...owners, status: z.enum(INVOICE_STATUSES).optional() } },
  ),
  route({
    method: "post",
    path: "/api/invoices/{id}/pay",
    summary: "Charge an invoice now, or record money received for it",
    access: { permission: "update.invoice" },
    params: idParam("invoice"),
    body: z.object({
      offline: z.boolean().default(false),
      reference: text().nullish().describe("Of an offline payment"),
    }),
    reply: invoiceReply,
    async handle({ caller, params: { id: invoiceId }, body: { offline, reference = null } }) {
      const result = await executeOnRecord(
        caller,
        offline ? { type: "pay_offline", invoiceId, reference } : { type: "charge", invoiceId },
      );
      requireNotDeclined(result, invoiceId);
      const attempt = result.payments.find(
        (each) => each.invoiceId === invoiceId && result.made.includes(each.id),
      );
      if (attempt?.status === "canceled")
        refuse("gateway_refused", attempt.message ?? "The gateway cannot take this payment");
      return showInvoice(caller.store, invoiceId);
    },
  }),
  route({
    method: "post",
    path: "/api/invoices/{id}/void",
    summary: "Void an unpaid invoice",
    access: { permission: "update.invoice" },
    params: idParam("invoice"),
    reply: invoiceReply,
    async handle({ caller, params: { id: invoiceId } }) {
      await executeOnRecord(caller, { type: "void", invoiceId });
      return showInvoice(caller.store, invoiceId);
    },
  }),
  ...readRoutes(
    {
      kind: "creditNote",
      table: creditNotes,
      name: "credit note",
      schema: creditNoteSchema,
      present: presentCreditNote,
    },
    { list: listCreditNotes, filters: { ...owners, invoiceId } },
  ),
  route({
    method: "post",
    path: "/api/credit-notes",
    summary: "Credit an invoice",
    description:
      "The credit first reduces what the invoice owes, and the rest goes to the customer's balance. To send money back, refund the payment.",
    access: { permission: "create.credit-note" },
    body: z.object({
      invoiceId: idOf("invoice"),
      amountCents: cents.min(1).optional().describe("With tax. All that is left, unless given."),
      description: text().default("Credit"),
    }),
    status: 201,
    reply: z.object({ creditNote: creditNoteSchema }),
    async handle({ caller, body }) {
      const { made } = await executeOnRecord(caller, {
        type: "credit",
        ...body,
        amountCents: body.amountCents ?? null,
      });
      const [note] = (await findRecords(caller.store, creditNotes, made)).values();
      return { creditNote: presentCreditNote(orNotFound(note, "Credit note")) };
    },
  }),
  ...readRoutes(
    { kind: "payment", table: payments, name: "payment", schema: paymentSchema, present: presentPayment },
    { list: listPayments, filters: { ...owners, invoiceId, status: z.enum(PAYMENT_STATUSES).optional() } },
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
    { kind: "refund", table: refunds, name: "refund", schema: refundSchema, present: presentRefund },
    { filters: { paymentId: idOf("payment").optional() } },
  ),
];
