import { z } from "zod";
import { orNotFound } from "../../../../billing/core/refusal";
import { INVOICE_STATUSES } from "../../../../billing/model/invoice";
import { executeOnRecord } from "../../../../engine/commands/execute";
import { cents, idOf, text } from "../../../../engine/fields";
import { payInvoice } from "../../../../engine/payments/invoices";
import { type Route, route } from "../../../../http/routing/route";
import { listCreditNotes, listInvoices } from "../../../../store/invoices/invoices";
import { creditNotes, invoices } from "../../../../store/schema/invoices";
import { findRecord, findRecords } from "../../../../store/sql/records";
import type { Store } from "../../../../store/store";
import { idParam, readRoutes } from "../../resource";
import { creditNoteSchema, invoiceSchema, presentCreditNote, presentInvoice } from "../../shapes/invoices";

/** Filters by whom a record belongs to. */
export const ownerFilters = {
  subscriptionId: idOf("subscription").optional(),
  customerId: idOf("customer").optional(),
};
const invoiceId = idOf("invoice").optional();
const invoiceReply = z.object({ invoice: invoiceSchema });

async function showInvoice(store: Store, id: number): Promise<z.infer<typeof invoiceReply>> {
  return { invoice: presentInvoice(orNotFound(await findRecord(store, invoices, { id }), "Invoice")) };
}

export const invoiceRoutes: Route[] = [
  ...readRoutes(
    {
      kind: "invoice",
      table: invoices,
      name: "invoice",
      permission: "pull.invoices",
      schema: invoiceSchema,
      present: presentInvoice,
    },
    { list: listInvoices, filters: { ...ownerFilters, status: z.enum(INVOICE_STATUSES).optional() } },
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
      await payInvoice(
        caller,
        offline ? { type: "pay_offline", invoiceId, reference } : { type: "charge", invoiceId },
      );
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
      permission: "pull.credit-notes",
      schema: creditNoteSchema,
      present: presentCreditNote,
    },
    { list: listCreditNotes, filters: { ...ownerFilters, invoiceId } },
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
];
