import { DAY, HOUR, type Time } from "../core/calendar";
import type { Draft } from "../model/draft";
import type { GatewayReport, Outcome, Success } from "../model/outcome";
import { isUnsettled, type Payment, type Refund, type Transaction } from "../model/payment";
import { checkPaymentDeadlines, checkRefundDeadlines } from "./deadlines";
import { nextDisputeCheck, recordDisputes } from "./disputes";
import { recordExternalRefunds } from "./external-refunds";
import { paymentFailed, paymentRejected } from "./failure";
import { settleRefund } from "./refunds";
import { paymentSucceeded } from "./success";

/** Gateways announce results by webhook. Asking now and then covers a webhook that never comes. */
const POLL_INTERVAL = 6 * HOUR;

/** A settled transaction is asked about only so often in a row. The daily sweep finds what that misses. */
const MAX_ATTEMPTS_WHEN_SETTLED = 8;

function nextCheck({ now }: Draft, transaction: Transaction, outcome: Outcome): Time | null {
  if (outcome.status === "canceled") return outcome.checkAt ?? null;
  if (outcome.status !== "processing" && outcome.status !== "open") return null;
  if (isUnsettled(transaction)) return Math.max(outcome.checkAt ?? now + POLL_INTERVAL, now + 1000);
  // It was given up, and its money may still come.
  return transaction.status === "canceled" ? now + DAY : null;
}

/**
 * Records a gateway's answer on the transaction. Returns false if it gives no result, so that the gateway must be
 * asked again.
 */
function recordAnswer(draft: Draft, transaction: Transaction, outcome: Outcome): boolean {
  transaction.updatedAt = draft.now;
  if (isUnsettled(transaction)) transaction.message = ("message" in outcome && outcome.message) || null;
  if (outcome.status === "unknown" || outcome.status === "deferred") {
    const heldBack = outcome.status === "deferred" && outcome.heldBack;
    // Waiting on our own side is no failure, and does not lengthen the backoff.
    transaction.attempts = heldBack ? Math.max(1, transaction.attempts) : transaction.attempts + 1;
    if (outcome.status === "unknown" && transaction.status === "pending") transaction.status = "unknown";
    if (!isUnsettled(transaction) && transaction.attempts >= MAX_ATTEMPTS_WHEN_SETTLED)
      Object.assign(transaction, { attempts: 0, checkAt: null });
    return false;
  }
  transaction.attempts = 0;
  if ("reference" in outcome) transaction.reference = outcome.reference ?? transaction.reference;
  transaction.checkAt = nextCheck(draft, transaction, outcome);
  return true;
}

function recordSuccess(draft: Draft, payment: Payment, { method, disputes, refunds }: Success): void {
  if (payment.status !== "succeeded") paymentSucceeded(draft, payment, method);
  if (disputes) recordDisputes(draft, payment, disputes);
  if (refunds) payment.checkAt = recordExternalRefunds(draft, payment, refunds);
}

function settlePayment(draft: Draft, payment: Payment, outcome: Outcome): void {
  if (outcome.status === "succeeded") recordSuccess(draft, payment, outcome);
  // Answers can arrive out of order, so only a success can change a payment that has been settled.
  if (!isUnsettled(payment)) return;
  if (outcome.status === "failed") paymentFailed(draft, payment, outcome);
  if (outcome.status === "canceled") paymentRejected(draft, payment, outcome);
  if (outcome.status === "processing") payment.status = "processing";
  if (outcome.status === "open" && payment.status === "closing") payment.checkAt = draft.now;
  else if (outcome.status === "open" && payment.page) {
    payment.status = "open";
    payment.page.url = outcome.url;
  }
}

function recordPaymentReport(
  draft: Draft,
  payment: Payment,
  { outcome, chargedBackBefore }: GatewayReport,
): void {
  // An old list would read as a dispute that has been won, so the gateway is asked again.
  if (chargedBackBefore !== undefined && chargedBackBefore !== payment.chargedBackCents) {
    payment.checkAt = draft.now;
    return;
  }
  if (recordAnswer(draft, payment, outcome)) settlePayment(draft, payment, outcome);
  payment.checkAt ??= nextDisputeCheck(draft, payment);
  checkPaymentDeadlines(draft, payment);
}

function recordRefundReport(draft: Draft, refund: Refund, { outcome }: GatewayReport): void {
  if (recordAnswer(draft, refund, outcome)) settleRefund(draft, refund, outcome.status);
  checkRefundDeadlines(draft, refund);
}

/** Records what gateways said about the subscription's payments and refunds. */
export function recordReports(draft: Draft, reports: GatewayReport[]): void {
  // Refunds go first, so that a payment's list of refunds finds ours with their references.
  for (const report of reports) {
    const refund = draft.refunds.find(({ id }) => id === report.id);
    if (refund) recordRefundReport(draft, refund, report);
  }
  for (const report of reports) {
    const payment = draft.payments.find(({ id }) => id === report.id);
    if (payment) recordPaymentReport(draft, payment, report);
  }
}
