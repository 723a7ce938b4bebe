// No payment waits for ever. The merchant is told of one that is slow, and in the end it is given up.

import { DAY, HOUR } from "../core/calendar";
import { wrongState } from "../core/refusal";
import { invoiceById } from "../invoicing/invoices";
import { type Draft, emit, report } from "../model/draft";
import { isUnsettled, type Payment, type Refund, wasNeverTakenUp } from "../model/payment";
import { requestPayment, requestUncollected } from "./dunning";
import { amountDueOn, dropCharge, paymentById, withdrawPayment } from "./payments";
import { refundFailed } from "./refunds";

/** When the merchant is told: of a gateway that does not answer, and of a debit, a mandate or a refund that it is processing. */
const STALLS_AFTER = { unanswered: HOUR, processing: 21 * DAY };

/** No bank debit takes this long. */
const GIVEN_UP_AFTER = 45 * DAY;

/** After downtime a payment is old at once, and one call that times out says nothing about it. */
const ENOUGH_ATTEMPTS = 10;

/** Whether the gateway has had long enough, and has been asked often enough. */
function isPastDeadline({ now }: Draft, { createdAt, attempts }: Payment | Refund): boolean {
  return now - createdAt >= GIVEN_UP_AFTER && (attempts === 0 || attempts >= ENOUGH_ATTEMPTS);
}

function tellIfStalled(draft: Draft, transaction: Payment | Refund): void {
  const { id, invoiceId, amountCents, currency, message, status, createdAt, stalledAt } = transaction;
  const takesDays = status === "processing" || ("awaitsMandate" in transaction && transaction.awaitsMandate);
  const patience = STALLS_AFTER[takesDays ? "processing" : "unanswered"];
  if (stalledAt !== null || status === "open" || draft.now - createdAt < patience) return;
  if (status === "closing" && transaction.attempts < ENOUGH_ATTEMPTS) return;
  transaction.stalledAt = draft.now;
  emit(draft, "payment.stalled", {
    ...("paymentId" in transaction ? { paymentId: transaction.paymentId, refundId: id } : { paymentId: id }),
    invoiceId: invoiceId ?? undefined,
    amountCents,
    currency,
    reason: message ?? "The gateway is still processing it",
  });
}

function emitRejected(draft: Draft, { id, invoiceId, amountCents, currency, message }: Payment): void {
  const details = { invoiceId: invoiceId ?? undefined, amountCents, currency, reason: message ?? undefined };
  emit(draft, "payment.rejected", { paymentId: id, ...details });
}

/**
 * A charge has ended with no decline. Its method is not tried again for this invoice, and the customer is asked to pay
 * within the payment terms, as if they had no method.
 */
export function askCustomerInstead(
  draft: Draft,
  payment: Payment,
  { rejected }: { rejected: boolean },
): void {
  emitRejected(draft, payment);
  report(draft, { type: "payment_abandoned", payment, rejected });
  const invoice = invoiceById(draft, payment.invoiceId);
  const { dunning } = invoice;
  if (!dunning) {
    requestUncollected(draft, invoice);
    return;
  }
  const overdueAt = draft.now + (dunning.overdue ? 0 : draft.settings.paymentTermsDays * DAY);
  Object.assign(dunning, { final: true, asked: false, overdueAt, triedAt: draft.now });
}

function giveUp(draft: Draft, payment: Payment, message: string): void {
  dropCharge(draft, payment);
  payment.message = message;
  if (!payment.page) askCustomerInstead(draft, payment, { rejected: false });
}

/** A fault of the merchant's account never ends a subscription. Both sides are told, and a new charge waits in turn. */
function startAfresh(draft: Draft, payment: Payment): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  dropCharge(draft, payment);
  emitRejected(draft, payment);
  if (invoice.dunning) {
    requestPayment(draft, invoice, invoice.dunning);
    invoice.dunning.triedMethodId = null;
  } else requestUncollected(draft, invoice);
}

/** Whether this is the charge on which a customer's own change depends. That change cannot wait for the gateway. */
function decidesCustomersChange(draft: Draft, payment: Payment): boolean {
  const { undo, issuedAt } = invoiceById(draft, payment.invoiceId);
  return undo?.byCustomer === true && payment.createdAt === issuedAt;
}

/** Acts on a payment that is still unsettled after the gateway was called. */
export function checkPaymentDeadlines(draft: Draft, payment: Payment): void {
  if (!isUnsettled(payment)) return;
  const waits = !payment.page && wasNeverTakenUp(payment);
  if (waits && decidesCustomersChange(draft, payment)) {
    giveUp(draft, payment, payment.message ?? "The gateway did not take it up");
    return;
  }
  tellIfStalled(draft, payment);
  if (!isPastDeadline(draft, payment)) return;
  if (waits) startAfresh(draft, payment);
  else giveUp(draft, payment, `It was still ${payment.status} after ${GIVEN_UP_AFTER / DAY} days`);
}

/** The same for a refund. One that the gateway may have made is never given up, since it could then be made twice. */
export function checkRefundDeadlines(draft: Draft, refund: Refund): void {
  if (!isUnsettled(refund)) return;
  tellIfStalled(draft, refund);
  if (!wasNeverTakenUp(refund) || !isPastDeadline(draft, refund)) return;
  refund.checkAt = null;
  refundFailed(draft, refund);
}

/** Drops each charge that the gateway never took up, if its amount or its method has changed, or a pause has begun. */
export function dropOutdatedCharges(draft: Draft): void {
  const { method } = draft.buyer;
  const { pause } = draft.subscription;
  for (const payment of draft.payments) {
    if (payment.page || !wasNeverTakenUp(payment)) continue;
    const invoice = invoiceById(draft, payment.invoiceId);
    const blockedSince = Object.values(method?.blocks ?? {}).some((since = 0) => since > payment.keyedAt);
    const sameAmount = amountDueOn(invoice, payment.gateway).amountCents === payment.amountCents;
    const pausedSince = pause !== null && pause.since >= payment.createdAt;
    if (sameAmount && method?.id === payment.methodId && !blockedSince && !pausedSince) continue;
    dropCharge(draft, payment);
    if (invoice.dunning) invoice.dunning.triedMethodId = null;
    else requestUncollected(draft, invoice);
  }
}

/** Abandons a payment because the merchant asked. With `force`, also one that the gateway may have taken. */
export function cancelPayment(draft: Draft, paymentId: number, force: boolean): void {
  const payment = paymentById(draft, paymentId);
  if (payment.status === "canceled") return;
  if (!isUnsettled(payment)) wrongState("payment_settled", `The payment has already ${payment.status}`);
  if (!payment.page && payment.invoiceId === null)
    wrongState("purchase_unpaid", "The buyer has not set out to pay; end the purchase instead");
  if (force || wasNeverTakenUp(payment)) giveUp(draft, payment, "The merchant canceled it");
  else if (payment.status === "open") withdrawPayment(draft, payment);
  else
    wrongState(
      "payment_may_be_taken",
      `The payment is ${payment.status}, so the gateway may have taken it. Wait for its result`,
    );
}
