// A write-off takes away the unused time on its invoice. Money that was paid toward that time is not kept.

import type { Time } from "../core/calendar";
import { roundCents } from "../core/money";
import { creditableCents, creditInvoice, partOfInvoice } from "../invoicing/credit-notes";
import type { Draft } from "../model/draft";
import type { Invoice } from "../model/invoice";
import { fundsOf } from "../proration/funds";
import { setPaidUntil } from "./paid-until";

/** What the invoice stands behind from `at` on. It must be read before its funds are dropped. */
export function unusedCentsOf(draft: Draft, invoice: Invoice, at: Time): number {
  return roundCents(fundsOf(draft, invoice, at));
}

/** Credits the time that was taken away, if more has been paid on the invoice than its used time cost. */
export function creditForfeit(draft: Draft, invoice: Invoice): void {
  const { subscription } = draft;
  const { forfeit } = invoice;
  // A subscription that has been reactivated has had that time back.
  if (!forfeit || (forfeit.endedAt !== null && forfeit.endedAt !== subscription.endedAt)) return;
  const cents = Math.min(forfeit.cents, creditableCents(invoice));
  if (cents <= invoice.amountDueCents) return;
  const { paidUntil, cyclesPaid, invoicedUntil } = subscription;
  invoice.forfeit = null;
  creditInvoice(draft, invoice, partOfInvoice(draft, invoice, cents, "Unused time"), "adjustment");
  // That settles the invoice, but pays for no period.
  setPaidUntil(subscription, paidUntil);
  subscription.cyclesPaid = cyclesPaid;
  subscription.invoicedUntil = invoicedUntil && Math.min(invoicedUntil, forfeit.endedAt ?? Infinity);
}
