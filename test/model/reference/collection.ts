// Failed payments: the balance, the card and the retries, with the default settings.

import { DAY } from "./calendar";
import type { Invoice, Subscription } from "./state";

const RETRY_DAYS = [1, 3, 7, 14];
const PAYMENT_TERMS_DAYS = 14;

/** An invoice that owes nothing is paid. */
export function reduceDue(invoice: Invoice, cents: number): void {
  invoice.dueCents -= cents;
  if (invoice.dueCents > 0) return;
  invoice.status = "paid";
  invoice.collection = null;
}

export function payFromBalance(s: Subscription, invoice: Invoice): void {
  const cents = Math.min(s.balanceCents, invoice.dueCents);
  s.balanceCents -= cents;
  invoice.fromBalanceCents += cents;
  reduceDue(invoice, cents);
}

/** The balance pays what it can, and the card is asked for the rest. */
function attempt(s: Subscription, invoice: Invoice): void {
  payFromBalance(s, invoice);
  if (invoice.dueCents === 0 || s.card === "none") return;
  const succeeded = s.card === "works";
  s.charges.push({ invoice: invoice.number, at: s.now, cents: invoice.dueCents, succeeded });
  if (!succeeded) return;
  invoice.onCardCents = invoice.dueCents;
  reduceDue(invoice, invoice.dueCents);
}

/** A failure makes a new invoice overdue. With no method to charge, it becomes overdue after the payment terms. */
export function collect(s: Subscription, invoice: Invoice): void {
  if (s.heldBack) {
    s.heldBack.push(invoice);
    return;
  }
  if (s.uncharged) {
    payFromBalance(s, invoice);
    s.uncharged.push(invoice);
    return;
  }
  attempt(s, invoice);
  if (invoice.dueCents === 0) return;
  invoice.collection =
    s.card === "none"
      ? { overdueAt: s.now + PAYMENT_TERMS_DAYS * DAY, overdue: false, retries: 0 }
      : { overdueAt: s.now, overdue: true, retries: 0 };
}

/** The invoices that are issued after downtime are charged only when all else is done. */
export function chargeAfterwards(s: Subscription, work: () => void): void {
  const uncharged: Invoice[] = [];
  s.uncharged = uncharged;
  work();
  s.uncharged = null;
  for (const invoice of uncharged) collect(s, invoice);
}

/** The invoices of a step back wait for its credits, so that the balance which those leave can pay them. */
export function collectAfterwards(s: Subscription, work: () => void): void {
  const heldBack: Invoice[] = [];
  s.heldBack = heldBack;
  work();
  s.heldBack = null;
  for (const invoice of heldBack) collect(s, invoice);
}

export function beingCollected(s: Subscription): Invoice[] {
  return s.invoices.filter((invoice) => invoice.collection !== null);
}

export function nextCollectionAt({ collection }: Invoice): number {
  if (collection === null) return Infinity;
  const days = collection.overdue ? RETRY_DAYS[collection.retries] : 0;
  return collection.overdueAt + (days ?? Infinity) * DAY;
}

/** Makes the invoice overdue, or retries it. It is exhausted when the last retry fails. */
export function collectAgain(s: Subscription, invoice: Invoice): "exhausted" | "done" {
  const { collection } = invoice;
  if (collection?.overdue) {
    attempt(s, invoice);
    collection.retries++;
  } else if (collection) {
    collection.overdue = true;
  }
  return invoice.collection?.retries === RETRY_DAYS.length ? "exhausted" : "done";
}

/** Pausing: retries and payment terms wait. */
export function postponeCollection(s: Subscription, by: number): void {
  for (const { collection } of s.invoices) if (collection) collection.overdueAt += by;
}

/** The invoices stay open. */
export function stopCollection(s: Subscription): void {
  for (const invoice of s.invoices) invoice.collection = null;
}
