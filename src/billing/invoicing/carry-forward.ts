// An amount that a provider cannot take is left over by its invoice, and owed on the customer's next.

import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";

/** Adds to, or with a negative amount takes from, what the invoice's customer has carried forward. */
export function moveCarried(draft: Draft, { customerId, currency }: Invoice, cents: number): void {
  if (cents === 0) return;
  const { id, carried } = draft.buyer;
  if (customerId === id) carried[currency] = (carried[currency] ?? 0) + cents;
  draft.effects.carries.push({ customerId, currency, cents });
}

/** Adds what earlier invoices left over to what a new one owes. */
export function bringForward(draft: Draft, invoice: Invoice): void {
  const cents = draft.buyer.carried[invoice.currency] ?? 0;
  if (cents === 0) return;
  invoice.carriedInCents = cents;
  invoice.amountDueCents += cents;
  moveCarried(draft, invoice, -cents);
}

/** Whether the invoice owes no more than earlier ones left over. Disputed money does not count, since it is never collected. */
export function owesOnlyRemainder({
  amountDueCents,
  carriedInCents,
  carriedOutCents,
  dunning,
}: Invoice): boolean {
  return !dunning?.disputed && amountDueCents <= (carriedInCents ?? 0) - (carriedOutCents ?? 0);
}
