// Fits fees to a date that someone says they are paid until.

import type { Interval, Period, Time } from "../../core/calendar";
import { indexAt, unusedShare } from "../../core/calendar";
import { sum } from "../../core/money";
import { shareDiscount } from "../../invoicing/discount";
import type { BilledPeriod, PeriodDiscount } from "../../model/billed-period";
import type { Draft } from "../../model/draft";
import type { RecurringCharge, Subscription } from "../../model/subscription";
import { addPeriod, giveDiscount, isRecordOf, shortenPeriod } from "../../proration/billed-periods";
import { billedFeeOf } from "../../proration/fee-lines";
import { anchorOf, periodOf } from "../anchor";
import { reductionOf, wholeDiscount } from "../discounts";

/** A discount, and each fee's share of it. */
export type SharedDiscount = { discount: PeriodDiscount | null; shares: Map<RecurringCharge, number> };

/** Shares a discount out over these fees. */
export function sharedOver(
  subscription: Subscription,
  charges: RecurringCharge[],
  discount: PeriodDiscount | null,
): SharedDiscount {
  return { discount, shares: shareDiscount(charges, reductionOf(subscription, discount)) };
}

/** The billed periods that any of these fees are in, in order. */
export function periodsWith({ billed }: Subscription, charges: RecurringCharge[]): BilledPeriod[] {
  return billed
    .filter(({ fees }) => fees.some((fee) => charges.some((charge) => isRecordOf(fee, charge))))
    .sort((a, b) => a.start - b.start);
}

/** Records that these fees, all of one interval, were paid elsewhere: for a period, its last part, or a run of them. */
function recordPaidElsewhere(
  draft: Draft,
  charges: RecurringCharge[],
  interval: Interval,
  time: Period,
  { discount, shares }: SharedDiscount,
): void {
  const { subscription } = draft;
  if (time.end <= Math.max(time.start, draft.now)) return;
  const anchor = anchorOf(subscription, interval);
  const period = addPeriod(subscription, interval, time, discount);
  const first = periodOf(subscription, interval, time.start);
  if (first.start < time.start) period.worth = unusedShare(first, time.start).toFraction();
  else
    period.count = Math.max(1, indexAt(anchor, interval, time.end) - indexAt(anchor, interval, time.start));
  period.fees = charges.map((charge) => ({ ...billedFeeOf(draft, charge, time), until: time.end }));
  const amountCents = sum(period.fees, (fee) => fee.amountCents);
  const offCents = sum(charges, (charge) => shares.get(charge) ?? 0);
  giveDiscount(subscription, period, offCents, offCents);
  // A supporter who puts their own renewal off has paid nothing for that time.
  if (draft.actor.type === "customer") period.lowered = true;
  else period.floorCents = String(amountCents - offCents);
}

/** Keeps the fees' invoiced time before `until` as it was billed, and forgets the rest. Returns the periods kept. */
function keepInvoicedTime(
  { subscription, now }: Draft,
  charges: RecurringCharge[],
  until: Time,
): BilledPeriod[] {
  const periods = periodsWith(subscription, charges);
  const wanted = periods.filter(({ start, end }) => until > now && end > now && start < until);
  const last = wanted.findLast(({ funds }) => funds.length > 0);
  const kept = wanted.filter(({ start }) => last && start < last.end);
  for (const period of periods.filter((each) => !kept.includes(each))) {
    period.fees = period.fees.filter((fee) => !charges.some((charge) => isRecordOf(fee, charge)));
    period.closed = true;
  }
  // A run of periods is no longer split as it goes by, since the calendar that it was counted on may be gone.
  for (const period of kept.filter(({ end, count }) => end > until || count > 1))
    shortenPeriod(period, Math.min(period.end, until));
  return kept;
}

/**
 * Marks fees of one interval as billed until `until`, where a period of that interval ends. Time that was not
 * invoiced here counts as paid elsewhere.
 *
 * @example April is invoiced, and `until` is 10 July. April stays as it was billed. 1 to 10 May is 9/30 of the period
 * from 10 April, and two whole periods follow.
 */
export function markPaidUntil(
  draft: Draft,
  charges: RecurringCharge[],
  interval: Interval,
  until: Time,
  shared: SharedDiscount,
): void {
  const { subscription, now } = draft;
  if (charges.length === 0) return;
  const invoiced = keepInvoicedTime(draft, charges, until);
  const current = periodOf(subscription, interval, Math.min(now, until - 1000));
  for (const charge of charges) {
    const { start, end } =
      invoiced.find(({ fees }) => fees.some((fee) => isRecordOf(fee, charge))) ?? current;
    Object.assign(charge, { period: { start, end }, billedUntil: until });
  }
  if (invoiced.length === 0) recordPaidElsewhere(draft, charges, interval, current, shared);

  const from = invoiced.at(-1)?.end ?? current.end;
  const next = periodOf(subscription, interval, from);
  const whole = next.start < from ? Math.min(next.end, until) : from;
  const { coupon } = subscription.terms;
  const goesOn = coupon && subscription.couponPeriods < (coupon.periods ?? Infinity) && shared.discount;
  for (const time of [
    { start: from, end: whole },
    { start: whole, end: until },
  ]) {
    if (time.end <= time.start) continue;
    const discount = goesOn ? wholeDiscount(subscription, coupon.discount) : null;
    recordPaidElsewhere(draft, charges, interval, time, sharedOver(subscription, charges, discount));
  }
}
