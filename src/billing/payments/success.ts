import {
  carryForward,
  invoiceById,
  reduceDue,
  requireNoPayment,
  requireOwedInvoice,
  unsettledPayment,
} from "../invoicing/invoices";
import { type Draft, moveBalance, report, takeId } from "../model/draft";
import { isUnsettled, type Payment } from "../model/payment";
import type { SavedMethod } from "../model/payment-method";
import { addToCampaign, campaignToCredit } from "../pledges/campaigns";
import { stepOf } from "./amount-steps";
import { liftEarlierBlocks } from "./methods";
import { amountDueOn, startPayment } from "./payments";
import { startRefund } from "./refunds";

/** Pays money into the invoice. What it no longer needs goes to the customer's balance. */
export function applyPayment(draft: Draft, payment: Payment, cents: number): void {
  const invoice = invoiceById(draft, payment.invoiceId);
  const appliedCents = Math.min(cents, invoice.amountDueCents);
  payment.surplusCents += cents - appliedCents;
  moveBalance(draft, payment, cents - appliedCents, {
    reason: "overpayment",
    invoiceId: invoice.id,
    paymentId: payment.id,
  });
  if (appliedCents > 0) reduceDue(draft, invoice, appliedCents, payment);
  if (invoice.amountDueCents < stepOf(payment)) carryForward(draft, invoice, payment);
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

/** Whether the payment's money is still wanted. That of a charge which was given up is, if nothing took its place. */
function isWanted(draft: Draft, payment: Payment): boolean {
  const { invoiceId, status, page, amountCents } = payment;
  if (invoiceId === null) return isUnsettled(payment) && draft.subscription.pendingOn === "purchase";
  if (isUnsettled(payment)) return true;
  if (status !== "canceled" || page || unsettledPayment(draft, invoiceId)) return false;
  return invoiceById(draft, invoiceId).amountDueCents >= amountCents;
}

/** Books a payment's money, or sends it back if it is no longer wanted. */
export function paymentSucceeded(draft: Draft, payment: Payment, saved?: SavedMethod): void {
  const wanted = isWanted(draft, payment);
  payment.status = "succeeded";
  payment.checkAt = null;
  payment.updatedAt = draft.now;
  if (!wanted) {
    payment.stray = true;
    startRefund(draft, payment.id, null, "Paid after the payment had been given up");
    return;
  }
  payment.message = null;
  liftEarlierBlocks(draft, payment);
  if (saved && payment.page?.saveMethod) saveMethodUsed(draft, payment, saved);
  report(draft, { type: "payment_succeeded", payment });
  payment.campaignId = campaignToCredit(draft, payment);
  applyPayment(draft, payment, payment.amountCents);
}

/** Records a payment that the merchant received outside Perennial, such as a bank transfer. */
export function payOffline(draft: Draft, invoiceId: number, reference: string | null): void {
  const invoice = requireOwedInvoice(draft, invoiceId);
  requireNoPayment(draft, invoice.id);
  paymentSucceeded(draft, startPayment(draft, amountDueOn(invoice, "offline"), { reference }));
}
