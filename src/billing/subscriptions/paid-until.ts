// Every change to `paidUntil` is made here. The field is read-only everywhere else.

import type { Time } from "../core/calendar";
import { sameInterval } from "../core/calendar";
import type { Invoice } from "../model/invoice";
import type { Subscription } from "../model/subscription";
import { billingCycle } from "./periods";

/** Records how far the subscription is paid: on the merchant's word, from an import, or by credit. */
export function setPaidUntil(subscription: Subscription, paidUntil: Time | null): void {
  Object.assign(subscription, { paidUntil });
}

/** Gives up any paid time after `at`, because it has been credited or a new period starts there. */
export function capPaidUntil(subscription: Subscription, at: Time): void {
  if (subscription.paidUntil !== null && subscription.paidUntil > at) setPaidUntil(subscription, at);
}

/** Moves `paidUntil` to the end of the period that a paid invoice covers, if it covers one. */
export function countPaidInvoice(subscription: Subscription, { id, coversUntil, reason }: Invoice): void {
  if (coversUntil === null) return;
  const cycle = billingCycle(subscription);
  // An invoice of format 1 may cover the time of an add-on that outlasts the plan's period.
  const covered = Math.min(coversUntil, cycle.end);
  // A pause may have moved the period on since it was invoiced.
  const ends = subscription.billed
    .filter(({ interval }) => sameInterval(interval, cycle.interval))
    .flatMap(({ funds }) => funds.filter(({ invoiceId }) => invoiceId === id))
    .map(({ end }) => end);
  setPaidUntil(subscription, Math.max(subscription.paidUntil ?? covered, covered, ...ends));
  if (reason !== "change") subscription.cyclesPaid += 1;
}

/** A free period has no invoice to pay, but counts as paid on a subscription that has been paid before. */
export function countFreePeriod(subscription: Subscription): void {
  if (subscription.paidUntil === null) return;
  setPaidUntil(subscription, billingCycle(subscription).end);
  subscription.cyclesPaid += 1;
}
