import { DAY, type Time } from "../core/calendar";
import { sum } from "../core/money";
import { deepEqual } from "../core/plain";
import { invoiceById } from "../invoicing/invoices";
import { type Dispute, type DisputeReport, isWithdrawn } from "../model/dispute";
import { type Draft, emit, report, takeId } from "../model/draft";
import type { Payment } from "../model/payment";
import { addToCampaign } from "../pledges/campaigns";
import { countFailedDebit, isLastDebit } from "./debits";
import { announceFailure } from "./failure";
import { changeBlocks } from "./methods";
import { applyPayment } from "./success";

/** Mollie's webhook does not announce a reversal, so a dispute is asked about daily. A decision takes up to 90 days. */
const WATCHED_FOR = 120 * DAY;

function disputesOf({ disputes }: Draft, { id }: Payment): Dispute[] {
  return disputes.filter(({ paymentId }) => paymentId === id);
}

/** Whether the bank holds this money because the customer contests it. */
function isContested(dispute: Dispute): boolean {
  return dispute.type === "dispute" && isWithdrawn(dispute);
}

/** Whether any payment of this payment's invoice is contested. */
function isInvoiceContested({ disputes }: Draft, { invoiceId }: Payment): boolean {
  return disputes.some((dispute) => dispute.invoiceId === invoiceId && isContested(dispute));
}

function emitDisputeEvent(draft: Draft, dispute: Dispute, type: "dispute.created" | "dispute.updated"): void {
  const { id: disputeId, paymentId, invoiceId, amountCents, currency, reason } = dispute;
  emit(draft, type, {
    disputeId,
    paymentId,
    invoiceId: invoiceId ?? undefined,
    amountCents,
    currency,
    reason,
  });
}

function createDispute(draft: Draft, payment: Payment, { withdrawn, ...reported }: DisputeReport): void {
  const { now } = draft;
  const { id: paymentId, subscriptionId, customerId, invoiceId, gateway, currency } = payment;
  const dispute = {
    reinstatedCents: null,
    ...reported,
    ...{ id: takeId(draft), paymentId, subscriptionId, customerId, invoiceId, gateway, currency },
    withdrawnAt: withdrawn ? now : null,
    reinstatedAt: null,
    createdAt: now,
    updatedAt: now,
  };
  draft.disputes.push(dispute);
  payment.disputed = true;
  emitDisputeEvent(draft, dispute, "dispute.created");
}

function updateDispute(draft: Draft, dispute: Dispute, { withdrawn, ...reported }: DisputeReport): void {
  const before = { ...dispute };
  Object.assign(dispute, reported);
  if (withdrawn && !isWithdrawn(before))
    Object.assign(dispute, { withdrawnAt: draft.now, reinstatedAt: null });
  if (!withdrawn && isWithdrawn(before)) dispute.reinstatedAt = draft.now;
  if (deepEqual(before, dispute)) return;
  dispute.updatedAt = draft.now;
  emitDisputeEvent(draft, dispute, "dispute.updated");
}

/** The bank has taken money back, so the invoice is owed again, and is overdue at once. */
function reopen(draft: Draft, payment: Payment, cents: number, isReturn: boolean): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  const { id: invoiceId, currency } = invoice;
  invoice.amountDueCents += cents;
  invoice.status = "open";
  invoice.dunning = {
    overdueAt: draft.now,
    overdue: true,
    triedAt: draft.now,
    triedMethodId: payment.methodId,
    tries: payment.tryNumber ?? 1,
    final: isLastDebit(payment),
    disputed: invoice.dunning?.disputed || isInvoiceContested(draft, payment),
    asked: isReturn,
    debits: invoice.dunning?.debits,
  };
  if (isReturn) countFailedDebit(invoice.dunning, payment);
  addToCampaign(draft, payment, -cents);
  emit(draft, "payment.charged_back", { paymentId: payment.id, invoiceId, amountCents: cents, currency });
  if (isReturn) announceFailure(draft, payment, cents, "The bank returned the debit");
}

/** Brings the payment's disputes up to date with all that the gateway reports, and moves the money that follows. */
export function recordDisputes(draft: Draft, payment: Payment, reports: DisputeReport[]): void {
  const isBlocking = (): boolean => disputesOf(draft, payment).some(({ blocksMethod }) => blocksMethod);
  const [wasBlocking, wasContested] = [isBlocking(), isInvoiceContested(draft, payment)];
  for (const reported of reports) {
    const known = disputesOf(draft, payment);
    const dispute =
      known.find(({ reference }) => reference === reported.reference) ??
      known.find(({ reference }) => reference === null);
    if (dispute) updateDispute(draft, dispute, reported);
    else createDispute(draft, payment, reported);
  }
  if (isBlocking() !== wasBlocking)
    changeBlocks(draft, payment, { [`dispute:${payment.id}`]: wasBlocking ? null : draft.wallClock });

  const withdrawnCents = sum(
    disputesOf(draft, payment).filter(isWithdrawn),
    ({ amountCents, reinstatedCents }) => amountCents - (reinstatedCents ?? 0),
  );
  // A change of exchange rate can make a dispute larger than its payment.
  const cents = Math.min(withdrawnCents, payment.amountCents) - payment.chargedBackCents;
  payment.chargedBackCents += cents;
  if (payment.stray) return;
  if (cents > 0) reopen(draft, payment, cents, !disputesOf(draft, payment).some(isContested));
  if (cents < 0) applyPayment(draft, payment, -cents);
  const { dunning } = invoiceById(draft, payment.invoiceId);
  if (dunning && isInvoiceContested(draft, payment) !== wasContested) dunning.disputed = !wasContested;
  if (cents < 0) report(draft, { type: "dispute_won", invoice: invoiceById(draft, payment.invoiceId) });
}

/** When to ask about the payment's disputes again, or null if none of them can still change. */
export function nextDisputeCheck(draft: Draft, payment: Payment): Time | null {
  const mayChange = (dispute: Dispute): boolean =>
    (isWithdrawn(dispute) || dispute.status === "open" || dispute.status === "inquiry") &&
    draft.now - dispute.createdAt < WATCHED_FOR;
  return disputesOf(draft, payment).some(mayChange) ? draft.now + DAY : null;
}
