// Refunds that were made at the provider, as in its dashboard, and that our books have to follow.

import { HOUR, type Time } from "../core/calendar";
import { invoiceById } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { RefundReport } from "../model/outcome";
import { isUnsettled, type Payment, type Refund } from "../model/payment";
import { addRefund, refundableCents, settleRefund } from "./refunds";

const CHECK_AGAIN_AFTER = { unanswered: HOUR / 6, processing: 6 * HOUR };

function addExternalRefund(draft: Draft, payment: Payment, { reference, amountCents }: RefundReport): Refund {
  const leftCents = payment.stray
    ? amountCents
    : refundableCents(payment, invoiceById(draft, payment.invoiceId));
  return addRefund(draft, payment, {
    amountCents,
    reference,
    reason: "Refunded at the payment provider",
    external: true,
    excessCents: Math.max(0, amountCents - leftCents),
    status: "processing",
    checkAt: null,
  });
}

/** Books the refunds in a gateway's list that are not ours. Returns when to ask for that list again, if at all. */
export function recordExternalRefunds(draft: Draft, payment: Payment, reports: RefundReport[]): Time | null {
  const known = (): Refund[] => draft.refunds.filter(({ paymentId }) => paymentId === payment.id);
  const isNew = ({ reference, status }: RefundReport): boolean =>
    status !== "failed" && !known().some((refund) => refund.reference === reference);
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
