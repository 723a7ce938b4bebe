import { refuse } from "../core/refusal";
import { type Draft, emit, moveBalance } from "../model/draft";
import type { Amounts, CreditNote, Invoice } from "../model/invoice";
import { portionOf } from "./amounts";
import { documentOf, invoiceById, reduceDue } from "./invoices";

/** How much of the invoice has not been credited or refunded. */
export function creditableCents({ status, totalCents, creditedCents }: Invoice): number {
  return status === "void" ? 0 : totalCents - creditedCents;
}

/** A part of the invoice, taxed so that it and the invoice's earlier credit notes return the tax on their sum. */
export function partOfInvoice(
  draft: Draft,
  invoice: Invoice,
  totalCents: number,
  description: string,
): Amounts {
  const earlier = draft.credited.filter(({ invoiceId }) => invoiceId === invoice.id);
  return portionOf(invoice, earlier, totalCents, description);
}

/** Records a credit note. The caller moves the money. */
export function writeCreditNote(
  draft: Draft,
  invoice: Invoice,
  amounts: Amounts,
  split: Pick<CreditNote, "reason" | "appliedCents" | "balanceCents" | "refundedCents">,
): CreditNote {
  const { id: invoiceId, customerId, currency, buyer } = invoice;
  const note = { ...documentOf(draft, amounts), ...split, invoiceId, customerId, currency, buyer };
  draft.effects.creditNotes.push(note);
  draft.credited.push(note);
  emit(draft, "credit_note.issued", {
    creditNoteId: note.id,
    invoiceId,
    amountCents: note.totalCents,
    currency,
    reason: note.reason,
  });
  return note;
}

/** Credit first reduces what the invoice owes; only paid money reaches the balance. */
export function creditInvoice(
  draft: Draft,
  invoice: Invoice,
  amounts: Amounts,
  reason: CreditNote["reason"],
): void {
  const appliedCents = Math.min(amounts.totalCents, invoice.amountDueCents);
  const balanceCents = amounts.totalCents - appliedCents;
  invoice.creditedCents += amounts.totalCents;
  const note = writeCreditNote(draft, invoice, amounts, {
    reason,
    appliedCents,
    balanceCents,
    refundedCents: 0,
  });
  moveBalance(draft, invoice, balanceCents, {
    reason: "credit_note",
    invoiceId: invoice.id,
    creditNoteId: note.id,
  });
  reduceDue(draft, invoice, appliedCents);
}

/** Credits part of an invoice because the merchant asked, without sending money back. */
export function adjustInvoice(
  draft: Draft,
  invoiceId: number,
  cents: number | null,
  description: string,
): void {
  const invoice = invoiceById(draft, invoiceId);
  const leftCents = creditableCents(invoice);
  if (leftCents === 0 || (cents ?? 0) > leftCents) {
    refuse("invalid_request", `Only ${leftCents} of this invoice is left to credit`, "amountCents");
  }
  creditInvoice(draft, invoice, partOfInvoice(draft, invoice, cents ?? leftCents, description), "adjustment");
}
