import { formatMoney } from "../core/money";
import { refuse, wrongState } from "../core/refusal";
import { creditableCents, partOfInvoice, writeCreditNote } from "../invoicing/credit-notes";
import { invoiceById } from "../invoicing/invoices";
import { type Draft, emit, moveBalance } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { Payment, Refund } from "../model/payment";
import { addToCampaign } from "../pledges/campaigns";
import { newTransaction, paymentById } from "./payments";

/** What is left to refund of a payment. Credits on its invoice, if that is known, lower it. */
export function refundableCents(payment: Payment, invoice: Invoice | null): number {
  if (payment.status !== "succeeded") return 0;
  const keptCents =
    payment.amountCents - payment.surplusCents - payment.refundedCents - payment.chargedBackCents;
  const creditable = invoice && !payment.stray ? creditableCents(invoice) : keptCents;
  return Math.max(0, Math.min(keptCents, creditable));
}

/** Counts an amount as refunded before the gateway has answered, so that it cannot be given back twice. */
function reserve(draft: Draft, payment: Payment, cents: number): void {
  payment.refundedCents += cents;
  payment.updatedAt = draft.now;
  if (!payment.stray) invoiceById(draft, payment.invoiceId).creditedCents += cents;
}

/** Starts to send back part of a payment, or with null all that is left of it. */
export function startRefund(
  draft: Draft,
  paymentId: number,
  cents: number | null,
  reason: string | null,
): void {
  const payment = paymentById(draft, paymentId);
  if (payment.status !== "succeeded") {
    wrongState(
      "payment_not_succeeded",
      `Only a payment that succeeded can be refunded, and this one is ${payment.status}`,
    );
  }
  const leftCents = refundableCents(payment, payment.stray ? null : invoiceById(draft, payment.invoiceId));
  const amountCents = cents ?? leftCents;
  if (leftCents === 0 || amountCents > leftCents) {
    const left = formatMoney(leftCents, payment.currency);
    refuse("refund_too_large", `Only ${left} of this payment is left to refund`, "amountCents");
  }
  reserve(draft, payment, amountCents);
  const transaction = newTransaction(draft, { ...payment, amountCents });
  draft.refunds.push({ ...transaction, paymentId, paymentReference: payment.reference, reason });
}

function emitRefundEvent(
  draft: Draft,
  refund: Refund,
  type: "payment.refunded" | "payment.refund_failed",
): void {
  const { paymentId, invoiceId, amountCents, currency } = refund;
  emit(draft, type, { paymentId, invoiceId: invoiceId ?? undefined, amountCents, currency });
}

/** The money has gone back, so the invoice is corrected by a credit note. */
export function refundSucceeded(draft: Draft, refund: Refund): void {
  const payment = paymentById(draft, refund.paymentId);
  refund.status = "succeeded";
  emitRefundEvent(draft, refund, "payment.refunded");
  if (payment.stray) return;
  const invoice = invoiceById(draft, payment.invoiceId);
  const amounts = partOfInvoice(draft, invoice, refund.amountCents, refund.reason ?? "Refund");
  const split = { appliedCents: 0, balanceCents: 0, refundedCents: refund.amountCents };
  writeCreditNote(draft, invoice, amounts, { reason: "refund", ...split });
  addToCampaign(draft, payment, -refund.amountCents);
}

/** The money did not go back. If a credit note has already promised it, it goes to the balance instead. */
export function refundFailed(draft: Draft, refund: Refund): void {
  const payment = paymentById(draft, refund.paymentId);
  if (refund.status === "succeeded" && !payment.stray)
    moveBalance(draft, refund, refund.amountCents, {
      reason: "refund_failed",
      invoiceId: payment.invoiceId,
      paymentId: payment.id,
    });
  else reserve(draft, payment, -refund.amountCents);
  refund.status = "failed";
  emitRefundEvent(draft, refund, "payment.refund_failed");
}
