import { formatMoney } from "../core/money";
import { refuse, wrongState } from "../core/refusal";
import { owesOnlyRemainder } from "../invoicing/carry-forward";
import { creditableCents, creditInvoice, partOfInvoice, writeCreditNote } from "../invoicing/credit-notes";
import { carryForward, invoiceById, payFromBalance } from "../invoicing/invoices";
import { type Draft, emit, moveBalance } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { Outcome } from "../model/outcome";
import type { Payment, Refund } from "../model/payment";
import { isUnsettled } from "../model/payment";
import { addToCampaign } from "../pledges/campaigns";
import { movableCents, stepOf } from "./amount-steps";
import { newTransaction, paymentById } from "./payments";

/** What is left to refund of a payment. Credits on its invoice, if that is known, lower it. */
export function refundableCents(payment: Payment, invoice: Invoice | null): number {
  if (payment.status !== "succeeded") return 0;
  const keptCents =
    payment.amountCents - payment.surplusCents - payment.refundedCents - payment.chargedBackCents;
  const creditable = invoice && !payment.stray ? creditableCents(invoice) : keptCents;
  return Math.max(0, Math.min(keptCents, creditable));
}

/** The part of a refund that corrects its invoice. */
function creditedPartOf({ amountCents, excessCents }: Refund): number {
  return amountCents - (excessCents ?? 0);
}

/** Counts a refund before the gateway has made it, so that nothing is given back twice. With -1, releases it. */
function reserve(draft: Draft, payment: Payment, refund: Refund, sign: 1 | -1): void {
  // A refund that bounced still counts, and the provider lets its money be refunded again.
  payment.refundedCents = Math.min(payment.amountCents, payment.refundedCents + sign * refund.amountCents);
  payment.updatedAt = draft.now;
  if (!payment.stray) invoiceById(draft, payment.invoiceId).creditedCents += sign * creditedPartOf(refund);
}

/** Adds a refund of this payment to the draft. */
export function addRefund(
  draft: Draft,
  payment: Payment,
  particulars: Pick<Refund, "amountCents" | "reason"> & Partial<Refund>,
): Refund {
  const refund = {
    ...newTransaction(draft, payment),
    paymentId: payment.id,
    paymentReference: payment.reference,
    external: null,
    excessCents: null,
    promised: null,
    ...particulars,
  };
  reserve(draft, payment, refund, 1);
  draft.refunds.push(refund);
  return refund;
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
  const amountCents = cents ?? movableCents({ ...payment, amountCents: leftCents });
  if (amountCents === 0 || amountCents > leftCents) {
    const left = formatMoney(leftCents, payment.currency);
    refuse("refund_too_large", `Only ${left} of this payment is left to refund`, "amountCents");
  }
  if (amountCents % stepOf(payment) !== 0) {
    const step = formatMoney(stepOf(payment), payment.currency);
    refuse("invalid_request", `The gateway refunds only multiples of ${step}`, "amountCents");
  }
  addRefund(draft, payment, { amountCents, reason });
}

function emitRefundEvent(
  draft: Draft,
  refund: Refund,
  type: "payment.refunded" | "payment.refund_failed",
): void {
  const { id: refundId, paymentId, invoiceId, amountCents, currency } = refund;
  emit(draft, type, { paymentId, refundId, invoiceId: invoiceId ?? undefined, amountCents, currency });
}

/**
 * The customer has been given this money twice, so it comes out of their balance. A remainder from earlier invoices is
 * carried on, and any other rest stays open uncollected.
 */
function reclaim(draft: Draft, invoice: Invoice, cents: number): void {
  invoice.amountDueCents += cents;
  payFromBalance(draft, invoice);
  if (invoice.status === "paid" && owesOnlyRemainder(invoice)) carryForward(draft, invoice);
  if (invoice.amountDueCents > 0 && invoice.status === "paid") invoice.status = "open";
}

/** The money has gone back, so the invoice is corrected by a credit note. */
function refundSucceeded(draft: Draft, refund: Refund): void {
  const payment = paymentById(draft, refund.paymentId);
  refund.status = "succeeded";
  emitRefundEvent(draft, refund, "payment.refunded");
  if (payment.stray) return;
  const invoice = invoiceById(draft, payment.invoiceId);
  const refundedCents = creditedPartOf(refund);
  if (refundedCents > 0) {
    const amounts = partOfInvoice(draft, invoice, refundedCents, refund.reason ?? "Refund");
    writeCreditNote(draft, invoice, amounts, {
      reason: "refund",
      appliedCents: 0,
      balanceCents: 0,
      refundedCents,
    });
  }
  if (refund.excessCents) reclaim(draft, invoice, refund.excessCents);
  addToCampaign(draft, payment, -refund.amountCents);
}

/** Gives the customer as credit what a refund would have given them. */
function creditInstead(draft: Draft, payment: Payment, refund: Refund): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  const amounts = partOfInvoice(draft, invoice, creditedPartOf(refund), refund.reason ?? "Refund");
  creditInvoice(draft, invoice, amounts, "adjustment");
}

/** The money did not go back. If a credit note has promised it, or a credit has counted on it, it goes to the balance instead. */
export function refundFailed(draft: Draft, refund: Refund): void {
  const payment = paymentById(draft, refund.paymentId);
  if (refund.status === "succeeded" && !payment.stray)
    moveBalance(draft, refund, refund.amountCents, {
      reason: "refund_failed",
      invoiceId: payment.invoiceId,
      paymentId: payment.id,
    });
  else {
    reserve(draft, payment, refund, -1);
    if (refund.promised && !payment.stray && creditedPartOf(refund) > 0)
      creditInstead(draft, payment, refund);
    refund.excessCents &&= 0;
  }
  refund.status = "failed";
  emitRefundEvent(draft, refund, "payment.refund_failed");
}

/** Moves a refund on to what its gateway says. Only a failure can change one that has been settled. */
export function settleRefund(draft: Draft, refund: Refund, status: Outcome["status"]): void {
  const before = refund.status;
  if (status === "succeeded" && isUnsettled(refund)) refundSucceeded(draft, refund);
  if (status === "processing" && isUnsettled(refund)) refund.status = "processing";
  if ((status === "failed" || status === "canceled") && refund.status !== "failed")
    refundFailed(draft, refund);
  if (refund.status !== before) refund.updatedAt = draft.now;
}
