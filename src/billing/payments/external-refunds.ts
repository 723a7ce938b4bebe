// Refunds that were made at the provider, as in its dashboard, and that our books have to follow.

import { HOUR, type Time } from "../core/calendar";
import { sum } from "../core/money";
import { invoiceById } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { RefundReport } from "../model/outcome";
import { isUnsettled, type Payment, type Refund } from "../model/payment";
import { addRefund, refundableCents, settleRefund } from "./refunds";

const CHECK_AGAIN_AFTER = { unanswered: HOUR / 6, processing: 6 * HOUR };

/**
 * What the payment's invoice has put into the customer's balance, as far as it is still there. A refund at the provider
 * pays that out first. What the invoice drew from the balance, also for an earlier refund, was never the payment's money.
 */
function heldInBalance({ buyer, credited, refunds }: Draft, payment: Payment, invoice: Invoice): number {
  const notes = credited.filter(({ invoiceId }) => invoiceId === invoice.id);
  const givenCents = sum(notes, ({ balanceCents }) => balanceCents) + payment.surplusCents;
  const balanceCents = buyer.id === invoice.customerId ? (buyer.balances[invoice.currency] ?? 0) : 0;
  const underWay = refunds.filter((refund) => refund.invoiceId === invoice.id && isUnsettled(refund));
  return (
    Math.min(givenCents - invoice.balanceAppliedCents, balanceCents) -
    sum(underWay, ({ excessCents }) => excessCents ?? 0)
  );
}

/** The part of a refund that gives back what the customer has had already, and so gets no credit note. */
function excessOf(draft: Draft, payment: Payment, amountCents: number): number {
  if (payment.stray) return 0;
  const invoice = invoiceById(draft, payment.invoiceId);
  const paidOutCents = Math.min(amountCents, heldInBalance(draft, payment, invoice));
  return Math.max(0, paidOutCents, amountCents - refundableCents(payment, invoice));
}

function addExternalRefund(draft: Draft, payment: Payment, { reference, amountCents }: RefundReport): Refund {
  return addRefund(draft, payment, {
    amountCents,
    reference,
    reason: "Refunded at the payment provider",
    external: true,
    excessCents: excessOf(draft, payment, amountCents),
    status: "processing",
    checkAt: null,
  });
}

/** Books the refunds in a gateway's list that are not ours. Returns when to ask for that list again, if at all. */
export function recordExternalRefunds(draft: Draft, payment: Payment, reports: RefundReport[]): Time | null {
  const known = (): Refund[] => draft.refunds.filter(({ paymentId }) => paymentId === payment.id);
  const isNew = ({ reference, status }: RefundReport): boolean =>
    status !== "failed" && !known().some((refund) => refund.reference === reference);
  for (const { reference, replaces } of reports.filter(isNew)) {
    const earlier = known().find((refund) => refund.reference === replaces);
    if (earlier) earlier.reference = reference;
  }
  // One of ours that has no reference yet could be among them.
  if (reports.some(isNew) && known().some((refund) => isUnsettled(refund) && refund.reference === null))
    return draft.now + CHECK_AGAIN_AFTER.unanswered;

  for (const refund of known().filter(({ external }) => external)) {
    const report = reports.find(({ reference }) => reference === refund.reference);
    // Mollie no longer lists a refund that was canceled.
    if (report || isUnsettled(refund)) settleRefund(draft, refund, report?.status ?? "failed");
  }
  for (const report of reports.filter(isNew))
    settleRefund(draft, addExternalRefund(draft, payment, report), report.status);
  const waiting = known().some((refund) => refund.external && isUnsettled(refund));
  return waiting ? draft.now + CHECK_AGAIN_AFTER.processing : null;
}
