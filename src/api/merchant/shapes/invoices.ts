import { z } from "zod";
import { isoTime, timeOrNull } from "../../../billing/core/calendar";
import { formatId } from "../../../billing/core/ids";
import type { Decimal } from "../../../billing/core/money";
import { exact } from "../../../billing/core/money";
import { addedTaxCents } from "../../../billing/invoicing/amounts";
import {
  type CreditNote,
  type Document,
  INVOICE_STATUSES,
  type Invoice,
  LINE_KINDS,
} from "../../../billing/model/invoice";
import { shownTime } from "../../../http/fields";

const documentSchema = z.object({
  id: z.string().nullable().describe("Null in a preview"),
  number: z.int().nullable().describe("Null in a preview"),
  subscriptionId: z.string(),
  customerId: z.string(),
  currency: z.string(),
  issuedAt: shownTime,
  lines: z.array(
    z.object({
      kind: z
        .enum(LINE_KINDS)
        .nullable()
        .describe("Null on a line that was issued before lines had kinds, as are its other details"),
      description: z.string(),
      quantity: z.number().nullable().describe("Seats or packs, or the units of a meter that were used"),
      includedQuantity: z.number().nullable().describe("The units of those that allowances covered"),
      unitAmountCents: z
        .number()
        .nullable()
        .describe("For a whole period. Null unless every unit has the same price"),
      itemId: z.string().nullable(),
      priceId: z.string().nullable(),
      meter: z.string().nullable(),
      taxRates: z.array(z.object({ name: z.string(), percent: z.number(), included: z.boolean() })),
      amountCents: z.int(),
      discountCents: z.int(),
      periodStart: shownTime,
      periodEnd: shownTime,
    }),
  ),
  taxes: z.array(
    z.object({
      name: z.string(),
      percent: z.number(),
      included: z.boolean(),
      baseCents: z.int(),
      taxCents: z.int(),
    }),
  ),
  subtotalCents: z.int(),
  discountCents: z.int(),
  taxCents: z.int(),
  taxIncludedCents: z.int().describe("The part of taxCents that the lines already hold"),
  totalCents: z.int().describe("subtotalCents - discountCents + taxCents - taxIncludedCents"),
});

export const invoiceSchema = documentSchema
  .extend({
    status: z.enum(INVOICE_STATUSES),
    reason: z.enum(["start", "renewal", "advance", "change", "usage"]),
    dueAt: shownTime,
    paidAt: shownTime.nullable(),
    carriedInCents: z.int().describe("Left over by earlier invoices, and owed on top of the total"),
    carriedOutCents: z
      .int()
      .describe("Left over for the next invoice, because the provider could not take it"),
    balanceAppliedCents: z.int(),
    creditedCents: z.int(),
    amountDueCents: z.int().describe("What is still owed"),
  })
  .meta({ id: "Invoice" });

export const creditNoteSchema = documentSchema
  .extend({
    invoiceId: z.string(),
    reason: z.enum(["proration", "usage", "refund", "adjustment"]),
    appliedCents: z.int().describe("Taken off what the invoice still owed"),
    balanceCents: z.int().describe("Added to the customer's balance"),
    refundedCents: z.int(),
  })
  .meta({ id: "CreditNote" });

/** A document has a number once it has been stored. */
type Numbered<T> = T & { number?: number };

function numberOrNull(value: Decimal | undefined): number | null {
  return value === undefined ? null : Number(value);
}

function shownPercent(percent: Decimal): number {
  return Number(exact(percent).round(4).toString());
}

function presentDocument(
  kind: "invoice" | "creditNote",
  document: Numbered<Document>,
): z.infer<typeof documentSchema> {
  const { number, currency, subtotalCents, discountCents, taxCents, totalCents } = document;
  return {
    id: number === undefined ? null : formatId(kind, document.id),
    number: number ?? null,
    subscriptionId: formatId("subscription", document.subscriptionId),
    customerId: formatId("customer", document.customerId),
    currency,
    issuedAt: isoTime(document.issuedAt),
    lines: document.lines.map((line) => ({
      kind: line.kind ?? null,
      description: line.description,
      quantity: numberOrNull(line.quantity),
      includedQuantity: numberOrNull(line.includedQuantity),
      unitAmountCents: numberOrNull(line.unitAmountCents),
      itemId: formatId("item", line.itemId),
      priceId: formatId("price", line.priceId),
      meter: line.meter ?? null,
      taxRates: line.taxation.rates.map(({ name, percent }) => ({
        name,
        percent: shownPercent(percent),
        included: line.taxation.included,
      })),
      amountCents: line.amountCents,
      discountCents: line.discountCents,
      periodStart: isoTime(line.periodStart),
      periodEnd: isoTime(line.periodEnd),
    })),
    taxes: document.taxes.map((tax) => ({ ...tax, percent: shownPercent(tax.percent) })),
    subtotalCents,
    discountCents,
    taxCents,
    taxIncludedCents: taxCents - addedTaxCents(document.taxes),
    totalCents,
  };
}

/** An invoice, or the preview of one. */
export function presentInvoice(invoice: Numbered<Invoice>): z.infer<typeof invoiceSchema> {
  const { status, reason, balanceAppliedCents, creditedCents, amountDueCents } = invoice;
  const dates = { dueAt: isoTime(invoice.dueAt), paidAt: timeOrNull(invoice.paidAt) };
  return {
    ...presentDocument("invoice", invoice),
    status,
    reason,
    ...dates,
    carriedInCents: invoice.carriedInCents ?? 0,
    carriedOutCents: invoice.carriedOutCents ?? 0,
    balanceAppliedCents,
    creditedCents,
    amountDueCents,
  };
}

/** A credit note, or the preview of one. */
export function presentCreditNote(note: Numbered<CreditNote>): z.infer<typeof creditNoteSchema> {
  const { reason, appliedCents, balanceCents, refundedCents } = note;
  return {
    ...presentDocument("creditNote", note),
    invoiceId: formatId("invoice", note.invoiceId),
    reason,
    appliedCents,
    balanceCents,
    refundedCents,
  };
}
