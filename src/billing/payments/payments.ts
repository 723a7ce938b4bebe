import { orNotFound, refuse } from "../core/refusal";
import { requireNoPayment, requireOwedInvoice, unsettledPayment } from "../invoicing/invoices";
import { type Draft, takeId } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type {
  GatewayCheckoutSession,
  GatewayName,
  Payment,
  PaymentMethod,
  Transaction,
} from "../model/payment";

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
    failureCode: null,
    surplusCents: 0,
    stray: false,
    refundedCents: 0,
    chargedBackCents: 0,
    campaignId: null,
    ...particulars,
  };
  draft.payments.push(payment);
  return payment;
}

/** All that the invoice still owes. */
export function amountDueOn(
  { id, customerId, amountDueCents, currency }: Invoice,
  gateway: GatewayName,
): AmountDue {
  return { invoiceId: id, customerId, amountCents: amountDueCents, currency, gateway };
}

/** Starts a charge for all that the invoice owes. */
export function startCharge(
  draft: Draft,
  invoice: Invoice,
  { id, gateway, token, payer }: PaymentMethod,
): void {
  startPayment(draft, amountDueOn(invoice, gateway), { methodId: id, token, payer });
  if (!invoice.dunning) return;
  invoice.dunning.triedAt = draft.now;
  invoice.dunning.triedMethodId = id;
}

/** Charges an invoice now because someone asked. The merchant may even try a method that is no longer retried. */
export function chargeNow(draft: Draft, invoiceId: number): void {
  const invoice = requireOwedInvoice(draft, invoiceId);
  const { method } = draft.buyer;
  requireNoPayment(draft, invoice.id);
  if (!method || method.gateway === "offline" || method.customerId !== invoice.customerId) {
    refuse("no_payment_method", "The customer has no payment method that can be charged");
  }
  if (draft.actor.type === "customer" && method.id === draft.subscription.blockedMethodId) {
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
  requireNoPayment(draft, invoice.id);
  startPayment(draft, amountDueOn(invoice, gateway), { page: { ...page, url: null } });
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

/**
 * Asks the gateway to expire the payment's checkout session, if it has one. The payment is unsettled until it
 * confirms.
 */
export function closeCheckoutSession(draft: Draft, payment: Payment): void {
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
  const transactions = [payment, ...draft.refunds.filter((refund) => refund.paymentId === paymentId)];
  for (const transaction of transactions) {
    if (transaction.gateway !== "offline" && transaction.status !== "new") transaction.checkAt = draft.now;
  }
}
