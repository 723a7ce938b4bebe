// Cancelling and States: what happens at any end.

import { beingCollected, postponeCollection } from "./collection";
import { bill } from "./documents";
import { feesOf } from "./items";
import { isOnlyInstalmentsAndOneTimeFees } from "./prices";
import { giveBack } from "./proration";
import { invoiceClosing } from "./renewal-invoice";
import type { Subscription } from "./state";
import { beginTerms, endMeterPeriods, fileEvents } from "./usage";

/** Credits the time that every fee was billed for from `from` on. It comes before `close`. */
export function creditUnusedTime(s: Subscription, from: number): void {
  bill(s, giveBack(s, feesOf(s), from), from, "change");
}

/** Ends the subscription, and gives the usage that is waiting its closing invoice. */
export function close(s: Subscription, at: number): void {
  // Usage that was accepted during downtime, and is dated after the end, is still billed.
  fileEvents(s, Infinity);
  if (s.pause) postponeCollection(s, at - s.pause.since);
  s.pause = null;
  s.cancelAt = null;
  s.scheduled = null;
  s.endedAt = at;
  endMeterPeriods(s, at);
  beginTerms(s, at);
  invoiceClosing(s, at);
}

/** The end of a cancellation at period end. Only time beyond the plan period is credited, also in a pause. */
export function endWithPlanPeriod(s: Subscription, at: number): void {
  creditUnusedTime(s, Math.min(at, s.planPeriod.end));
  close(s, at);
}

/** With only instalments and one-time fees, it ends when the last instalment's period is over and nothing is being collected. */
export function completesAt(s: Subscription): number {
  const fees = feesOf(s);
  const isPaidOff =
    fees.every((fee) => fee.timesLeft === 0) &&
    s.items.every((item) => isOnlyInstalmentsAndOneTimeFees(item.product)) &&
    beingCollected(s).length === 0 &&
    (s.uncharged ?? []).every((invoice) => invoice.dueCents === 0);
  const at = Math.max(s.reached, ...fees.map((fee) => fee.period?.end ?? -Infinity));
  const changesThen = [s.scheduled?.at, ...s.items.map((item) => item.endsAt)].some(
    (time) => (time ?? Infinity) <= at,
  );
  return isPaidOff && !changesThen ? at : Infinity;
}
