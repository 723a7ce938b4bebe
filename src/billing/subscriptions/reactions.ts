import { fulfilPurchase } from "../checkout/purchase";
import type { Time } from "../core/calendar";
import { adjustInvoice } from "../invoicing/credit-notes";
import { invoiceById, unsettledPayment, voidInvoice } from "../invoicing/invoices";
import type { Draft } from "../model/draft";
import type { CollectionFact } from "../model/facts";
import type { Invoice } from "../model/invoice";
import type { Payment } from "../model/payment";
import type { PaymentMethod } from "../model/payment-method";
import { dropFunds } from "../proration/funds";
import { setAnchor } from "./anchor";
import { addOnsBilledBy, removeUnpaidAddOns, returnToEarlierPlan } from "./changes/undo";
import { uncountPeriod } from "./discounts";
import { end } from "./ending";
import { creditForfeit, unusedCentsOf } from "./forfeit";
import { countPaidInvoice, setPaidUntil } from "./paid-until";
import { undoAdvance } from "./renew-now";
import { markActive } from "./status";

/** A subscription whose very first charge fails leaves nothing behind, so that the customer can try again. */
function abortStart(draft: Draft, first: Invoice): void {
  const { subscription } = draft;
  for (const invoice of draft.invoices.filter(({ id, paidAt }) => id >= first.id && paidAt === null)) {
    if (invoice.dunning && !unsettledPayment(draft, invoice.id)) voidInvoice(draft, invoice);
  }
  const { coupon } = subscription.terms;
  const neverPaid = subscription.paidUntil === null;
  if (coupon && neverPaid) draft.effects.redemptions.push({ couponId: coupon.id, count: -1 });
  uncountPeriod(subscription);
  subscription.invoicedUntil = subscription.paidUntil;
  for (const charge of subscription.fees) {
    if (neverPaid) charge.finished = false;
    if (!charge.finished) charge.timesBilled = Math.max(0, charge.timesBilled - 1);
  }
  subscription.billed = [];
  end(draft, { at: draft.now, reason: "declined" });
  if (subscription.revivedFrom) {
    const { anchor, paidUntil, ...ending } = subscription.revivedFrom;
    Object.assign(subscription, ending);
    setAnchor(subscription, anchor);
    setPaidUntil(subscription, paidUntil);
  }
  if (coupon && neverPaid) subscription.endReason = "declined";
}

function onPaymentSucceeded(draft: Draft, payment: Payment): void {
  draft.subscription.failure = null;
  payment.invoiceId ??= fulfilPurchase(draft).id;
}

/** What a customer added by themselves does not outlast its charge. Returns whether the invoice was for that. */
function undoCustomersChange(draft: Draft, invoice: Invoice): boolean {
  if (!invoice.dunning || !invoice.undo?.byCustomer) return false;
  if (invoice.paidAt === null) voidInvoice(draft, invoice);
  // After a returned debit it cannot be voided. If its time is over, there is nothing to undo, and it is owed.
  else if (unusedCentsOf(draft, invoice, draft.now) > 0)
    adjustInvoice(draft, invoice.id, null, "The payment was returned");
  else return false;
  stepBack(draft, invoice, draft.now);
  return true;
}

/** A subscription whose first charge the gateway will not attempt starts as one with no method does. */
function onPaymentAbandoned(draft: Draft, payment: Payment, rejected: boolean): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  if (rejected && invoice.reason === "start" && draft.subscription.pendingOn === "payment")
    markActive(draft.subscription);
  undoCustomersChange(draft, invoice);
}

function onPaymentFailed(draft: Draft, payment: Payment): void {
  const { subscription, now } = draft;
  subscription.failure = { paymentId: payment.id, at: now };
  if (payment.page) return;

  const invoice = invoiceById(draft, payment.invoiceId);

  if (!invoice.dunning) return;
  if (invoice.reason === "start" && subscription.pendingOn === "payment") abortStart(draft, invoice);
  else if (!undoCustomersChange(draft, invoice)) undoAdvance(draft, invoice);
}

/** Takes away only what an unpaid invoice was for. Returns false if that is the subscription itself. */
function stepBack(draft: Draft, invoice: Invoice, at: Time): boolean {
  const { subscription } = draft;
  const addOnIds = addOnsBilledBy(subscription, invoice);
  if (subscription.status === "ended") return true;
  if (invoice.undo?.plan) returnToEarlierPlan(draft, invoice, invoice.undo, at);
  else if (addOnIds) removeUnpaidAddOns(draft, invoice, addOnIds, at);
  else if (invoice.reason === "change") dropFunds(subscription, (id) => id === invoice.id);
  else return false;
  return true;
}

function onRetriesExhausted(draft: Draft, invoice: Invoice, at: Time): void {
  const { subscription, invoices, settings } = draft;
  if (settings.keepUnpaidSubscriptions) return;
  const { versionNumber } = subscription;
  const cents = unusedCentsOf(draft, invoice, at);
  if (stepBack(draft, invoice, at)) {
    if (subscription.versionNumber !== versionNumber) invoice.forfeit = { cents, endedAt: null };
    creditForfeit(draft, invoice);
    return;
  }
  const debts = [invoice, ...invoices.filter(({ dunning }) => dunning)];
  for (const debt of debts) debt.forfeit = { cents: unusedCentsOf(draft, debt, at), endedAt: at };
  dropFunds(subscription, (id) => invoices.some((owed) => owed.id === id && owed.status !== "paid"));
  end(draft, { at, reason: "unpaid", creditFrom: at, debts });
}

function onMethodSaved({ subscription, buyer }: Draft, method: PaymentMethod): void {
  if (method.customerId !== subscription.customerId) return;
  buyer.method = method;
  if (subscription.paymentMethodId !== null) subscription.paymentMethodId = method.id;
}

/** What a subscription does about each fact that collection reports. */
export function react(draft: Draft, fact: CollectionFact): void {
  switch (fact.type) {
    case "invoice_paid":
      countPaidInvoice(draft.subscription, fact.invoice);
      break;
    case "retries_exhausted":
      onRetriesExhausted(draft, fact.invoice, fact.at);
      break;
    case "payment_succeeded":
      onPaymentSucceeded(draft, fact.payment);
      break;
    case "payment_failed":
      onPaymentFailed(draft, fact.payment);
      break;
    case "payment_abandoned":
      onPaymentAbandoned(draft, fact.payment, fact.rejected);
      break;
    case "dispute_won":
      creditForfeit(draft, fact.invoice);
      break;
    case "method_saved":
      onMethodSaved(draft, fact.method);
      break;
    default:
      fact satisfies never;
  }
}
