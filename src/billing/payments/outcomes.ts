import { HOUR } from "../core/calendar";
import { invoiceById, reduceDue, requireNoPayment, requireOwedInvoice } from "../invoicing/invoices";
import { type Draft, emit, moveBalance, report, takeId } from "../model/draft";
import type { Invoice } from "../model/invoice";
import {
  type GatewayReport,
  isUnsettled,
  type Outcome,
  type Payment,
  type Refund,
  type SavedMethod,
  type Transaction,
} from "../model/payment";
import { addToCampaign, campaignToCredit } from "../pledges/campaigns";
import { markOverdue } from "./dunning";
import { amountDueOn, startPayment } from "./payments";
import { refundFailed, refundSucceeded, startRefund } from "./refunds";

/** Gateways announce results by webhook. Asking now and then covers a webhook that never comes. */
const POLL_INTERVAL = 6 * HOUR;

type Failure = Extract<Outcome, { status: "failed" }>;

/** Pays money into the invoice. What it no longer needs goes to the customer's balance. */
function applyPayment(draft: Draft, payment: Payment, cents: number): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  const appliedCents = Math.min(cents, invoice.amountDueCents);
  payment.surplusCents += cents - appliedCents;
  moveBalance(draft, payment, cents - appliedCents, {
    reason: "overpayment",
    invoiceId: invoice.id,
    paymentId: payment.id,
  });
  if (appliedCents > 0) reduceDue(draft, invoice, appliedCents, payment);
  addToCampaign(draft, payment, cents);
}

function saveMethodUsed(draft: Draft, payment: Payment, saved: SavedMethod): void {
  const { customerId, gateway } = payment;
  const method = {
    ...saved,
    id: takeId(draft),
    customerId,
    gateway,
    billingCountry: null,
    billingRegion: null,
  };
  draft.effects.methods.push(method);
  payment.methodId = method.id;
  report(draft, { type: "method_saved", method });
}

/** Books a payment's money. */
export function paymentSucceeded(draft: Draft, payment: Payment, saved?: SavedMethod): void {
  const { subscription } = draft;
  const givenUp =
    !isUnsettled(payment) || (payment.invoiceId === null && subscription.pendingOn !== "purchase");
  payment.status = "succeeded";
  payment.checkAt = null;
  payment.updatedAt = draft.now;
  if (givenUp) {
    payment.stray = true;
    startRefund(draft, payment.id, null, "Paid after the payment had been given up");
    return;
  }
  if (saved && payment.page?.saveMethod) saveMethodUsed(draft, payment, saved);
  report(draft, { type: "payment_succeeded", payment });
  payment.campaignId = campaignToCredit(draft, payment);
  applyPayment(draft, payment, payment.amountCents);
}

function paymentFailed(draft: Draft, payment: Payment, { code, message, hard }: Failure): void {
  const { now } = draft;
  const { id: paymentId, invoiceId, amountCents, currency } = payment;
  payment.status = "failed";
  payment.failureCode = code;

  emit(draft, "payment.failed", {
    paymentId,
    invoiceId: invoiceId ?? undefined,
    amountCents,
    currency,
    reason: message,
  });
  report(draft, { type: "payment_failed", payment, hardDecline: hard });
  // A customer whose payment fails in a checkout session can try again there, so dunning does not count it.
  if (payment.page) return;

  const invoice = invoiceById(draft, invoiceId);
  // The subscription may have voided the invoice in response, which ends its dunning.
  if (!invoice.dunning) return;
  invoice.dunning.triedAt = now;
  markOverdue(draft, invoice, now);
}

/** The gateway will not attempt the charge, as with an amount under its minimum. The merchant has to resolve that. */
function paymentRejected(draft: Draft, payment: Payment, reason: string): void {
  const { id: paymentId, amountCents, currency } = payment;
  const invoice = invoiceById(draft, payment.invoiceId);
  invoice.dunning = null;
  emit(draft, "payment.rejected", { paymentId, invoiceId: invoice.id, amountCents, currency, reason });
}

function reopen(draft: Draft, invoice: Invoice, payment: Payment, cents: number): void {
  const { id: invoiceId, currency } = invoice;
  invoice.amountDueCents += cents;
  invoice.status = "open";
  invoice.dunning = {
    overdueAt: draft.now,
    overdue: true,
    triedAt: draft.now,
    triedMethodId: payment.methodId,
  };
  report(draft, { type: "payment_charged_back", payment });
  addToCampaign(draft, payment, -cents);
  emit(draft, "payment.charged_back", { paymentId: payment.id, invoiceId, amountCents: cents, currency });
}

/**
 * Gateways report the total charged back, so a repeated report changes nothing, and a lower total means that a
 * dispute was won.
 */
function chargedBack(draft: Draft, payment: Payment, totalCents: number): void {
  const cents = Math.min(totalCents, payment.amountCents) - payment.chargedBackCents;
  payment.chargedBackCents += cents;
  if (payment.stray) return;
  if (cents > 0) reopen(draft, invoiceById(draft, payment.invoiceId), payment, cents);
  if (cents < 0) applyPayment(draft, payment, -cents);
}

/**
 * Records a gateway's answer on the transaction. Returns false if it gives no result, so that the gateway must be
 * asked again.
 */
function recordAnswer(draft: Draft, transaction: Transaction, outcome: Outcome): boolean {
  transaction.updatedAt = draft.now;
  if (outcome.status === "unknown" || outcome.status === "deferred") {
    transaction.attempts += 1;
    if (isUnsettled(transaction)) transaction.message = outcome.message;
    if (outcome.status === "unknown" && transaction.status === "pending") transaction.status = "unknown";
    return false;
  }
  transaction.attempts = 0;
  if (isUnsettled(transaction)) transaction.message = "message" in outcome ? outcome.message : null;
  if ("reference" in outcome) transaction.reference = outcome.reference ?? transaction.reference;
  const waiting = outcome.status === "processing" || outcome.status === "open";
  transaction.checkAt =
    waiting && isUnsettled(transaction)
      ? Math.max(outcome.checkAt ?? draft.now + POLL_INTERVAL, draft.now + 1000)
      : null;
  if (outcome.status === "canceled") transaction.checkAt = outcome.checkAt ?? null;
  return true;
}

function settlePayment(draft: Draft, payment: Payment, outcome: Outcome): void {
  if (outcome.status === "succeeded") {
    if (payment.status !== "succeeded") paymentSucceeded(draft, payment, outcome.method);
    if (outcome.chargedBackCents !== undefined) chargedBack(draft, payment, outcome.chargedBackCents);
    return;
  }
  // Answers can arrive out of order, so only a success can change a payment that has been settled.
  if (!isUnsettled(payment)) return;
  if (outcome.status === "failed") paymentFailed(draft, payment, outcome);
  if (outcome.status === "processing") payment.status = "processing";
  if (outcome.status === "open" && payment.status === "closing") payment.checkAt = draft.now;
  else if (outcome.status === "open" && payment.page) {
    payment.status = "open";
    payment.page.url = outcome.url;
  }
  if (outcome.status === "canceled") {
    payment.status = "canceled";
    if (!payment.page) paymentRejected(draft, payment, outcome.message);
  }
}

function settleRefund(draft: Draft, refund: Refund, { status }: Outcome): void {
  if (status === "succeeded" && isUnsettled(refund)) refundSucceeded(draft, refund);
  if (status === "processing" && isUnsettled(refund)) refund.status = "processing";
  if ((status === "failed" || status === "canceled") && refund.status !== "failed")
    refundFailed(draft, refund);
}

/** Records what the gateway said about one of the subscription's payments or refunds. */
export function recordReport(draft: Draft, { id, outcome, chargedBackBefore }: GatewayReport): void {
  const payment = draft.payments.find((candidate) => candidate.id === id);
  const refund = draft.refunds.find((candidate) => candidate.id === id);
  const overtaken = chargedBackBefore !== undefined && chargedBackBefore !== payment?.chargedBackCents;
  // An old total would read as a dispute that has been won, so the gateway is asked again.
  if (payment && overtaken) payment.checkAt = draft.now;
  else if (payment && recordAnswer(draft, payment, outcome)) settlePayment(draft, payment, outcome);
  if (refund && recordAnswer(draft, refund, outcome)) settleRefund(draft, refund, outcome);
}

/** Records a payment that the merchant received outside Perennial, such as a bank transfer. */
export function payOffline(draft: Draft, invoiceId: number, reference: string | null): void {
  const invoice = requireOwedInvoice(draft, invoiceId);
  requireNoPayment(draft, invoice.id);
  paymentSucceeded(draft, startPayment(draft, amountDueOn(invoice, "offline"), { reference }));
}
