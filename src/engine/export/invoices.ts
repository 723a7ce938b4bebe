import { isoTime, timeOrNull } from "../../billing/core/calendar";
import { formatId } from "../../billing/core/ids";
import { toMajor } from "../../billing/core/money";
import { type InvoiceRecord, listInvoices } from "../../store/invoices/invoices";
import { invoices } from "../../store/schema/invoices";
import { cellsOf, type ExportSource, type Layout } from "./source";

function amount(field: keyof InvoiceRecord & `${string}Cents`): (invoice: InvoiceRecord) => string {
  return (invoice) => toMajor(invoice[field] ?? 0, invoice.currency);
}

const LAYOUT: Layout<InvoiceRecord> = {
  id: ({ id }) => formatId("invoice", id),
  number: ({ number }) => number,
  status: ({ status }) => status,
  issued_at: ({ issuedAt }) => isoTime(issuedAt),
  due_at: ({ dueAt }) => isoTime(dueAt),
  paid_at: ({ paidAt }) => timeOrNull(paidAt),
  subscription_id: ({ subscriptionId }) => formatId("subscription", subscriptionId),
  customer_id: ({ customerId }) => formatId("customer", customerId),
  email: ({ buyer }) => buyer.email,
  name: ({ buyer }) => buyer.name,
  billing_country: ({ buyer }) => buyer.country,
  tax_id: ({ buyer }) => buyer.taxId,
  description: ({ lines }) => lines.map(({ description }) => description).join("; "),
  currency: ({ currency }) => currency,
  subtotal: amount("subtotalCents"),
  discount: amount("discountCents"),
  tax: amount("taxCents"),
  total: amount("totalCents"),
  balance_applied: amount("balanceAppliedCents"),
  credited: amount("creditedCents"),
  amount_due: amount("amountDueCents"),
  carried_in: amount("carriedInCents"),
  carried_out: amount("carriedOutCents"),
};

/** Invoices in order of number, with the buyer as each was issued to them. */
export const invoiceSource: ExportSource = {
  permission: "pull.invoices",
  key: invoices.number,
  headings: Object.keys(LAYOUT),
  async read({ store }, page) {
    const { rows, next } = await listInvoices(store, page, {});
    return { rows: rows.map((row) => ({ key: row.number, cells: cellsOf(LAYOUT, row) })), next };
  },
};
