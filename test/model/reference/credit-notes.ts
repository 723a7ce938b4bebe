// Refunds, credit notes and voids, and the credit notes that a net credit becomes.

import { reduceDue } from "./collection";
import { divide, type Exact, type Fraction, multiply, round, total } from "./fraction";
import { creditOrder, isOwed, lowerFunds, takeFunds, worthOf } from "./funds";
import type { Fund, Invoice, Subscription, Taxes } from "./state";

/** What is left of an invoice after earlier credits. */
export function leftOf(invoice: Invoice): number {
  return invoice.status === "void" ? 0 : invoice.totalCents - invoice.creditedCents;
}

/**
 * The taxes of a note of `cents`: each of the `whole` taxes times the share that all the notes then come to, less what
 * earlier notes returned. None has the opposite sign to the whole, and a positive one is at most what the positive ones
 * before it leave of the note.
 */
function taxesOnRunningTotal(whole: Taxes, share: Fraction, returned: Taxes, cents: number): Taxes {
  const taxes: Taxes = new Map();
  for (const [rate, tax] of whole) {
    const due = round(multiply(tax, share)) - (returned.get(rate) ?? 0);
    const room = cents - total([...taxes.values()].filter((earlier) => earlier > 0));
    taxes.set(rate, due * tax < 0 ? 0 : Math.min(due, room));
  }
  return taxes;
}

function addTaxes(to: Taxes, taxes: Taxes): void {
  for (const [rate, tax] of taxes) to.set(rate, (to.get(rate) ?? 0) + tax);
}

function timesShare(taxes: Taxes, share: Exact): Taxes {
  return new Map([...taxes].map(([rate, tax]) => [rate, round(multiply(tax, share))]));
}

function writeNote(s: Subscription, invoice: Invoice, cents: number, taxes: Taxes, taxCents: number | null) {
  invoice.creditedCents += cents;
  addTaxes(invoice.taxesReturned, taxes);
  s.creditNotes.push({ invoice: invoice.number, issuedAt: s.now, totalCents: cents, taxCents });
}

/** A credit first reduces what the invoice owes, and the rest goes to the balance. */
function settle(s: Subscription, invoice: Invoice, cents: number): void {
  const offDue = Math.min(cents, invoice.dueCents);
  reduceDue(invoice, offDue);
  s.balanceCents += cents - offDue;
}

/** The taxes that a note for part of an invoice returns. */
function taxesOfPart(invoice: Invoice, cents: number): Taxes {
  const share = divide(invoice.creditedCents + cents, invoice.totalCents);
  return taxesOnRunningTotal(invoice.taxes, share, invoice.taxesReturned, cents);
}

/** The merchant's own note lowers the invoice's funds in the same proportion as what is left of it. */
function writeMerchantNote(s: Subscription, invoice: Invoice, cents: number): void {
  lowerFunds(s, invoice, divide(leftOf(invoice) - cents, leftOf(invoice)));
  const taxes = taxesOfPart(invoice, cents);
  writeNote(s, invoice, cents, taxes, total([...taxes.values()]));
}

export function refund(s: Subscription, invoice: Invoice, asked: number | null): boolean {
  const most = Math.min(invoice.onCardCents, leftOf(invoice));
  const cents = asked ?? most;
  if (cents <= 0 || cents > most) return false;
  invoice.onCardCents -= cents;
  writeMerchantNote(s, invoice, cents);
  return true;
}

export function credit(s: Subscription, invoice: Invoice, asked: number | null): boolean {
  const cents = asked ?? leftOf(invoice);
  if (cents <= 0 || cents > leftOf(invoice)) return false;
  writeMerchantNote(s, invoice, cents);
  settle(s, invoice, cents);
  return true;
}

/** If a write-off takes away more unused time than an invoice owes, all of that time is credited. */
export function creditTimeTakenAway(s: Subscription, invoice: Invoice, unusedCents: number): void {
  const cents = Math.min(unusedCents, leftOf(invoice));
  if (cents <= invoice.dueCents) return;
  const taxes = taxesOfPart(invoice, cents);
  writeNote(s, invoice, cents, taxes, total([...taxes.values()]));
  settle(s, invoice, cents);
}

/** While an invoice is owed, no credit note has reached the balance that it drew, so all of that goes back. */
export function voidInvoice(s: Subscription, invoice: Invoice): boolean {
  if (!isOwed(invoice)) return false;
  lowerFunds(s, invoice, 0);
  s.balanceCents += invoice.fromBalanceCents;
  invoice.status = "void";
  invoice.dueCents = 0;
  invoice.collection = null;
  return true;
}

/**
 * Credit for unused time: issues a net credit on the invoices that still fund it. `taken` has an entry for each of them,
 * even if nothing was taken from it, and each note takes its part out.
 * What they cannot take goes to the invoices whose funds time has `usedUp`.
 * `lines` are the totals of the lines that came to below zero.
 */
export function issueNetCredit(
  s: Subscription,
  cents: number,
  taken: Fund[],
  usedUp: Fund[],
  lines: { taxes: Taxes; totalCents: number },
): void {
  const invoicesOf = (funds: Fund[]) =>
    [...new Set(funds.flatMap((fund) => fund.invoice ?? []))].sort(creditOrder);
  const invoices = invoicesOf(taken);
  const parts = invoices.map((invoice) => ({ invoice, cents: 0 }));
  const takenFrom = (invoice: Invoice) => taken.filter((fund) => fund.invoice === invoice);
  let rest = cents;
  const creditEachUpTo = (limit: (invoice: Invoice) => number) => {
    for (const part of parts) {
      const room = Math.min(limit(part.invoice), leftOf(part.invoice)) - part.cents;
      const more = Math.max(0, Math.min(rest, room));
      part.cents += more;
      rest -= more;
    }
  };
  creditEachUpTo((invoice) => invoice.dueCents);
  creditEachUpTo((invoice) => round(worthOf(takenFrom(invoice))));
  creditEachUpTo(leftOf);
  const earlier = invoicesOf(usedUp).filter((invoice) => !invoices.includes(invoice));
  parts.push(...earlier.map((invoice) => ({ invoice, cents: 0 })));
  creditEachUpTo(leftOf);

  // A single note has the lines, reversed. Several take their shares of the credit's taxes on the running total.
  const notes = parts.filter(({ cents }) => cents > 0);
  const reversed = timesShare(lines.taxes, -1);
  const returned: Taxes = new Map();
  let running = 0;
  for (const part of notes) {
    running += part.cents;
    const share = divide(running, -lines.totalCents);
    const taxes =
      notes.length === 1
        ? timesShare(reversed, share)
        : taxesOnRunningTotal(reversed, share, returned, part.cents);
    addTaxes(returned, taxes);
    writeNote(s, part.invoice, part.cents, taxes, null);
    settle(s, part.invoice, part.cents);
    takeFunds(takenFrom(part.invoice), part.cents);
  }
}
