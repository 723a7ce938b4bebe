import { DAY } from "../core/calendar";
import { orNotFound, refuse, wrongState } from "../core/refusal";
import { type Draft, emit, moveBalance, report, takeId } from "../model/draft";
import type { Amounts, Document, Invoice } from "../model/invoice";
import { isUnsettled, type Payment } from "../model/payment";
import { bringForward, moveCarried } from "./carry-forward";

/** Why an invoice is issued, and which renewal and period it is for. */
export type BillingReason = Pick<Invoice, "reason"> &
  Partial<Pick<Invoice, "boundary" | "coversUntil" | "undo">>;

/** The fields of a new invoice or credit note, with the seller's and the buyer's details as they are today. */
export function documentOf(draft: Draft, amounts: Amounts): Document {
  const { id, customerId, terms } = draft.subscription;
  return {
    id: takeId(draft),
    subscriptionId: id,
    customerId,
    currency: terms.currency,
    issuedAt: draft.now,
    seller: draft.seller,
    buyer: draft.buyer.party,
    ...amounts,
  };
}

/** Issues an invoice and draws on the customer's balance. Dunning then collects what is left. */
export function issueInvoice(draft: Draft, amounts: Amounts, billingReason: BillingReason): Invoice {
  const { subscription, buyer, now } = draft;
  const { totalCents } = amounts;
  const { currency } = subscription.terms;
  const chargeable = buyer.method !== null && buyer.method.gateway !== "offline";
  const dueAt = chargeable ? now : now + draft.settings.paymentTermsDays * DAY;
  const invoice: Invoice = {
    ...documentOf(draft, amounts),
    reason: billingReason.reason,
    boundary: billingReason.boundary ?? null,
    coversUntil: billingReason.coversUntil ?? null,
    forfeit: null,
    dueAt,
    status: "open",
    balanceAppliedCents: 0,
    carriedInCents: null,
    carriedOutCents: null,
    amountDueCents: totalCents,
    creditedCents: 0,
    paidAt: null,
    dunning: { overdueAt: dueAt, overdue: false, triedAt: null, triedMethodId: null, tries: 0 },
    undo: billingReason.undo ?? null,
  };
  draft.invoices.push(invoice);
  emit(draft, "invoice.issued", {
    invoiceId: invoice.id,
    amountCents: totalCents,
    currency,
    reason: invoice.reason,
  });
  // A purchase has been paid in full by the time it is invoiced.
  if (subscription.pendingOn === "purchase") return invoice;
  bringForward(draft, invoice);
  payFromBalance(draft, invoice);
  return invoice;
}

/** Pays what the customer's balance can of what the invoice owes. */
export function payFromBalance(draft: Draft, invoice: Invoice): void {
  const { id, balances } = draft.buyer;
  const cents = Math.min(
    invoice.amountDueCents,
    invoice.customerId === id ? (balances[invoice.currency] ?? 0) : 0,
  );
  invoice.balanceAppliedCents += cents;
  moveBalance(draft, invoice, -cents, { reason: "invoice", invoiceId: invoice.id });
  reduceDue(draft, invoice, cents);
}

/** Takes an amount off what the invoice owes, and marks it paid when nothing is left. */
export function reduceDue(draft: Draft, invoice: Invoice, cents: number, payment?: Payment): void {
  invoice.amountDueCents -= cents;
  if (invoice.amountDueCents > 0 || invoice.status === "paid") return;
  // An invoice that a chargeback reopened has been reported already.
  if (invoice.paidAt === null) report(draft, { type: "invoice_paid", invoice });
  invoice.status = "paid";
  invoice.paidAt = draft.now;
  invoice.dunning = null;
  emit(draft, "invoice.paid", {
    invoiceId: invoice.id,
    paymentId: payment?.id,
    amountCents: invoice.totalCents,
    currency: invoice.currency,
    ...(payment?.disputed && { reason: "reinstated" }),
  });
}

/** Settles an invoice by leaving what it owes for the customer's next. `payment` is the one that paid the rest. */
export function carryForward(draft: Draft, invoice: Invoice, payment?: Payment): void {
  const cents = invoice.amountDueCents;
  if (cents === 0) return;
  invoice.carriedOutCents = (invoice.carriedOutCents ?? 0) + cents;
  moveCarried(draft, invoice, cents);
  reduceDue(draft, invoice, cents, payment);
}

/** Cancels an unpaid invoice. It gives back the balance that it drew, and what was carried forward to it. */
export function voidInvoice(draft: Draft, invoice: Invoice): void {
  // Part of a charged-back payment may remain, or the dispute may be won, and a void invoice could not hold that
  // money.
  if (invoice.paidAt !== null)
    wrongState("invoice_was_paid", "The invoice has been paid once; credit it instead");
  // Credit notes may have sent part of the drawn balance back already.
  const carriedCents = invoice.carriedInCents ?? 0;
  const keptCents = invoice.totalCents + carriedCents - invoice.creditedCents - invoice.amountDueCents;
  moveCarried(draft, invoice, carriedCents);
  moveBalance(draft, invoice, keptCents, { reason: "invoice_voided", invoiceId: invoice.id });
  invoice.status = "void";
  invoice.amountDueCents = 0;
  invoice.dunning = null;
  emit(draft, "invoice.voided", {
    invoiceId: invoice.id,
    amountCents: invoice.totalCents,
    currency: invoice.currency,
  });
}

/**
 * The invoice's one payment that may still take money. With a null id, that of the purchase, which has no invoice
 * yet.
 */
export function unsettledPayment(draft: Draft, invoiceId: number | null): Payment | undefined {
  return draft.payments.find((payment) => payment.invoiceId === invoiceId && isUnsettled(payment));
}

/** One of the invoices that were loaded for this decision. */
export function invoiceById(draft: Draft, id: number | null): Invoice {
  return orNotFound(
    draft.invoices.find((invoice) => invoice.id === id),
    "Invoice",
  );
}

/** The invoice, if something is owed on it. */
export function requireOwedInvoice(draft: Draft, id: number): Invoice {
  const invoice = invoiceById(draft, id);
  if (invoice.amountDueCents === 0)
    wrongState("invoice_not_owed", `The invoice is already ${invoice.status}`);
  return invoice;
}

/** Refuses while money may be on its way for this invoice or purchase. */
export function requireNoPayment(draft: Draft, invoiceId: number | null): void {
  if (unsettledPayment(draft, invoiceId)) {
    refuse("payment_in_progress", "A payment is under way; wait until it has succeeded or failed");
  }
}

/** Whether the invoice's unsettled payment was started by this very decision. */
export function hasNewPayment(draft: Draft, invoiceId: number): boolean {
  const payment = unsettledPayment(draft, invoiceId);
  return payment !== undefined && payment.id >= draft.firstId;
}
