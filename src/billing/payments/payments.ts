import { orNotFound, refuse } from "../core/refusal";
import { carryForward, requireNoPayment, requireOwedInvoice, unsettledPayment } from "../invoicing/invoices";
import { type Draft, takeId } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { GatewayCheckoutSession, Payment, Transaction } from "../model/payment";
import { REQUEST_FORMAT, wasNeverTakenUp } from "../model/payment";
import type { GatewayName, PaymentMethod } from "../model/payment-method";
import { movableCents } from "./amount-steps";
import { failedDebits, hasNoDebitLeft } from "./debits";
import { isBlocked } from "./methods";

/** An amount to be paid, and the gateway to pay it through. */
type AmountDue = Pick<Transaction, "invoiceId" | "customerId" | "amountCents" | "currency" | "gateway">;

/** A payment or refund that is to be sent as soon as it has been committed. */
export function newTransaction(
  draft: Draft,
  { invoiceId, customerId, amountCents, currency, gateway }: AmountDue,
): Transaction {
  return {
    id: takeId(draft),
    subscriptionId: draft.subscription.id,
    customerId,
    invoiceId,
    gateway,
    amountCents,
    currency,
    status: "pending",
    reference: null,
    message: null,
    attempts: 0,
    keyedAt: draft.wallClock,
    requestFormat: REQUEST_FORMAT,
    stalledAt: null,
    checkAt: draft.now,
    createdAt: draft.now,
    updatedAt: draft.now,
  };
}

/** Adds a pending payment to the draft. */
export function startPayment(draft: Draft, due: AmountDue, particulars: Partial<Payment> = {}): Payment {
  const payment = {
    ...newTransaction(draft, due),
    methodId: null,
    token: null,
    payer: null,
    page: null,
    tryNumber: null,
    failureCode: null,
    internalMessage: null,
    awaitsMandate: null,
    surplusCents: 0,
    stray: false,
    refundedCents: 0,
    chargedBackCents: 0,
    disputed: null,
    campaignId: null,
    ...particulars,
  };
  draft.payments.push(payment);
  return payment;
}

/** As much of what the invoice still owes as the gateway can take. */
export function amountDueOn(
  { id, customerId, amountDueCents, currency }: Invoice,
  gateway: GatewayName,
): AmountDue {
  const amountCents = movableCents({ amountCents: amountDueCents, currency, gateway });
  return { invoiceId: id, customerId, amountCents, currency, gateway };
}

/** Starts a charge for what the invoice owes. */
export function startCharge(
  draft: Draft,
  invoice: Invoice,
  { id, gateway, token, payer }: PaymentMethod,
): void {
  const { dunning } = invoice;
  const due = amountDueOn(invoice, gateway);
  if (due.amountCents === 0) {
    carryForward(draft, invoice);
    return;
  }
  const sameMethod = dunning?.triedMethodId === id;
  const tryNumber = Math.max(sameMethod ? dunning.tries : 0, failedDebits(dunning, token)) + 1;
  startPayment(draft, due, { methodId: id, token, payer, tryNumber });
  if (!dunning) return;
  if (!sameMethod) delete dunning.final;
  Object.assign(dunning, { triedAt: draft.now, triedMethodId: id, tries: tryNumber });
}

/** Charges an invoice now because someone asked. The merchant may even try a method that is no longer retried. */
export function chargeNow(draft: Draft, invoiceId: number): void {
  const invoice = requireOwedInvoice(draft, invoiceId);
  const { method } = draft.buyer;
  requireNoPayment(draft, invoice.id);
  if (!method || method.gateway === "offline" || method.customerId !== invoice.customerId) {
    refuse("no_payment_method", "The customer has no payment method that can be charged");
  }
  const { dunning } = invoice;
  const exhausted =
    (dunning?.final && dunning.triedMethodId === method.id) || hasNoDebitLeft(dunning, method.token);
  if (draft.actor.type === "customer" && (isBlocked(method) || exhausted)) {
    refuse("no_payment_method", "That payment method can no longer be charged; pay another way");
  }
  startCharge(draft, invoice, method);
}

/** Starts a checkout session in which the customer pays an invoice. One that is already open is reused. */
export function openCheckoutSession(
  draft: Draft,
  invoiceId: number,
  gateway: GatewayName,
  page: Omit<GatewayCheckoutSession, "url">,
): void {
  const invoice = requireOwedInvoice(draft, invoiceId);
  if (reuseCheckoutSession(draft, invoice.id, page)) return;
  const waiting = unsettledPayment(draft, invoice.id);
  if (waiting) withdrawPayment(draft, waiting);
  requireNoPayment(draft, invoice.id);
  const due = amountDueOn(invoice, gateway);
  if (due.amountCents === 0) carryForward(draft, invoice);
  else startPayment(draft, due, { page: { ...page, url: null } });
}

function hasLiveCheckoutSession({ page, status }: Payment): boolean {
  return page !== null && (status === "pending" || status === "unknown" || status === "open");
}

/**
 * Reuses the checkout session of this invoice, or with null of the purchase, if one is open or about to be. The
 * session then leads to the new destination. Returns whether there was one.
 */
export function reuseCheckoutSession(
  draft: Draft,
  invoiceId: number | null,
  { destination }: Pick<GatewayCheckoutSession, "destination">,
): boolean {
  const payment = unsettledPayment(draft, invoiceId);
  if (!payment?.page || !hasLiveCheckoutSession(payment)) return false;
  payment.page.destination = destination;
  return true;
}

/** Long enough for a call that was being made at that very moment to have ended. */
const LAST_LOOK_AFTER = 2 * 60_000;

/** Gives a charge up. The gateway is asked about it once more, and money that it took all the same is not lost. */
export function dropCharge(draft: Draft, payment: Payment): void {
  payment.status = "canceled";
  payment.attempts = 0;
  payment.checkAt = draft.now + LAST_LOOK_AFTER;
  payment.updatedAt = draft.now;
}

/**
 * Stops a payment if that is still possible: a charge that the gateway never took up, or a checkout session. A session
 * is unsettled until the gateway confirms that it has expired.
 */
export function withdrawPayment(draft: Draft, payment: Payment): void {
  if (!payment.page && wasNeverTakenUp(payment)) dropCharge(draft, payment);
  if (payment.status !== "new" && !hasLiveCheckoutSession(payment)) return;
  // Nobody can pay in a session whose address was never handed out.
  const reachable = payment.status === "open";
  payment.status = reachable ? "closing" : "canceled";
  payment.checkAt = reachable ? draft.now : null;
  payment.updatedAt = draft.now;
}

/** One of the payments that were loaded for this decision. */
export function paymentById(draft: Draft, id: number): Payment {
  return orNotFound(
    draft.payments.find((payment) => payment.id === id),
    "Payment",
  );
}

/** Schedules a call to the gateway about a payment and its refunds, as when a webhook says that something changed. */
export function recheck(draft: Draft, paymentId: number): void {
  const payment = paymentById(draft, paymentId);
  // An external refund is reported with its payment.
  const transactions = [
    payment,
    ...draft.refunds.filter((refund) => refund.paymentId === paymentId && !refund.external),
  ];
  for (const transaction of transactions) {
    if (transaction.gateway !== "offline" && transaction.status !== "new") transaction.checkAt = draft.now;
  }
}
