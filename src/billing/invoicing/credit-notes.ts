import { refuse } from "../core/refusal";
import { type Draft, emit, moveBalance } from "../model/draft";
import type { Amounts, CreditNote, Invoice, Line } from "../model/invoice";
import { amountsOf, portionOf, reversed } from "./amounts";
import { type BillingReason, documentOf, invoiceById, issueInvoice, reduceDue } from "./invoices";

/** How much of the invoice has not been credited or refunded. */
export function creditableCents({ status, totalCents, creditedCents }: Invoice): number {
  return status === "void" ? 0 : totalCents - creditedCents;
}

/** Records a credit note. The caller moves the money. */
export function writeCreditNote(
  draft: Draft,
  invoice: Invoice,
  amounts: Amounts,
  split: Pick<CreditNote, "reason" | "appliedCents" | "balanceCents" | "refundedCents">,
): void {
  const { id: invoiceId, customerId, currency, buyer } = invoice;
  const note = { ...documentOf(draft, amounts), ...split, invoiceId, customerId, currency, buyer };
  draft.effects.creditNotes.push(note);
  emit(draft, "credit_note.issued", {
    creditNoteId: note.id,
    invoiceId,
    amountCents: note.totalCents,
    currency,
    reason: note.reason,
  });
}

/** Credit first reduces what the invoice owes; only paid money reaches the balance. */
function credit(draft: Draft, invoice: Invoice, amounts: Amounts, reason: CreditNote["reason"]): void {
  const appliedCents = Math.min(amounts.totalCents, invoice.amountDueCents);
  const balanceCents = amounts.totalCents - appliedCents;
  invoice.creditedCents += amounts.totalCents;
  writeCreditNote(draft, invoice, amounts, { reason, appliedCents, balanceCents, refundedCents: 0 });
  moveBalance(draft, invoice, balanceCents);
  reduceDue(draft, invoice, appliedCents);
}

/** Spreads a credit over the invoices that billed it: over what they still owe, then over what was paid. */
function spreadCredit(
  draft: Draft,
  whole: Amounts,
  invoiceIds: number[],
  reason: CreditNote["reason"],
): void {
  const shares = new Map(
    draft.invoices.filter(({ id }) => invoiceIds.includes(id)).map((invoice) => [invoice, 0]),
  );
  let leftCents = whole.totalCents;
  for (const owedOnly of [true, false]) {
    for (const [invoice, share] of shares) {
      const room = Math.min(creditableCents(invoice), owedOnly ? invoice.amountDueCents : Infinity) - share;
      const cents = Math.min(leftCents, room);
      shares.set(invoice, share + cents);
      leftCents -= cents;
    }
  }
  for (const [invoice, cents] of shares) {
    if (cents === 0) continue;
    const description = whole.lines[0]?.description ?? "Credit";
    credit(
      draft,
      invoice,
      cents === whole.totalCents ? whole : portionOf(whole, cents, description, draft.now),
      reason,
    );
  }
}

/**
 * Totals lines that may be charges or credits. A net charge is invoiced. A net credit becomes credit notes on
 * `creditedIds`, the invoices that billed what the negative lines give back.
 */
export function invoiceOrCredit(
  draft: Draft,
  lines: Line[],
  billingReason: BillingReason,
  creditedIds: number[],
): Invoice | null {
  const amounts = amountsOf(lines);
  if (amounts.totalCents < 0) {
    spreadCredit(
      draft,
      reversed(amounts),
      creditedIds,
      billingReason.reason === "change" ? "proration" : "usage",
    );
    return null;
  }
  if (lines.length === 0 || (amounts.totalCents === 0 && billingReason.reason === "change")) return null;
  return issueInvoice(draft, amounts, billingReason);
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
  credit(draft, invoice, portionOf(invoice, cents ?? leftCents, description, draft.now), "adjustment");
}
