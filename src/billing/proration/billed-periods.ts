// The periods that have been billed in advance: finding, opening and retiring them.

import type Fraction from "fraction.js";
import type { Interval, Period, Time } from "../core/calendar";
import { boundary, indexAt, roughYears, sameInterval, shifted, unusedShare } from "../core/calendar";
import { exact, ratio, sum } from "../core/money";
import { deepCopy } from "../core/plain";
import type { Reduction } from "../invoicing/discount";
import type { BilledFee, BilledPeriod, PeriodDiscount } from "../model/billed-period";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { anchorOf } from "../subscriptions/anchor";
import { amountLeft, useDiscount } from "../subscriptions/discounts";

/** The periods of this interval that a new fee would join: the one that is running at `at`, and any paid ahead. */
export function openPeriods({ billed }: Subscription, interval: Interval, at: Time): BilledPeriod[] {
  return billed
    .filter((period) => !period.closed && period.end > at && sameInterval(period.interval, interval))
    .sort((a, b) => a.start - b.start);
}

/** Starts a period that has no fees yet. */
export function addPeriod(
  subscription: Subscription,
  { unit, every }: Interval,
  { start, end }: Period,
  discount: PeriodDiscount | null,
): BilledPeriod {
  const period = {
    interval: { unit, every },
    start,
    end,
    count: 1,
    fees: [],
    funds: [],
    ...(discount && { discount }),
  };
  subscription.billed.push(period);
  return period;
}

/** Whether this is the record of that fee. */
export function isRecordOf(
  billed: Pick<BilledFee, "itemId" | "component">,
  { itemId, component }: RecurringCharge,
): boolean {
  return billed.itemId === itemId && billed.component === component;
}

/** How many whole periods' worth of time lies between `from` and `until`. */
export function shareOf({ start, end, count, worth }: BilledPeriod, from: Time, until: Time): Fraction {
  return ratio(Math.max(0, Math.min(until, end) - Math.max(from, start)), end - start).mul(
    exact(worth ?? count),
  );
}

/** A run of periods that were paid ahead, as its first period and the rest. */
function splitRun(subscription: Subscription, run: BilledPeriod): BilledPeriod[] {
  const { interval, count } = run;
  const anchor = anchorOf(subscription, interval);
  const middle = boundary(anchor, interval, indexAt(anchor, interval, run.end) - (count - 1));
  if (middle <= run.start) return [{ ...run, count: 1 }];
  const part = (period: Period, periods: number): BilledPeriod => ({
    ...deepCopy(run),
    ...period,
    count: periods,
    fees: run.fees.map((fee) => ({ ...fee, until: Math.min(fee.until, period.end) })),
    funds: run.funds.map((fund) => ({
      ...fund,
      ...period,
      cents: exact(fund.cents).mul(periods).div(count).toFraction(),
    })),
  });
  return [part({ start: run.start, end: middle }, 1), part({ start: middle, end: run.end }, count - 1)];
}

/** Forgets the periods that are over at `at`, and gives one that starts then a record of its own. */
export function retirePeriods(subscription: Subscription, at: Time): void {
  subscription.billed = subscription.billed
    .flatMap((period) => (period.count > 1 && period.start <= at ? splitRun(subscription, period) : period))
    .filter(({ end }) => end > at);
}

/** Makes a period end sooner, at `end`. The time that is left keeps its price, and the funds that were for it. */
export function shortenPeriod(period: BilledPeriod, end: Time): void {
  for (const fee of period.fees) fee.until = Math.min(fee.until, end);
  period.funds = period.funds
    .filter(({ start }) => start < end)
    .map((fund) => ({
      ...fund,
      end: Math.min(fund.end, end),
      cents: exact(fund.cents)
        .mul(exact(1).sub(unusedShare(fund, end)))
        .toFraction(),
    }));
  Object.assign(period, { worth: shareOf(period, period.start, end).toFraction(), count: 1, end });
}

/** Moves a period on, with its fees and funds. */
export function shiftPeriod(period: BilledPeriod, delay: number): void {
  Object.assign(period, shifted(period, delay));
  for (const fee of period.fees) fee.until += delay;
  for (const fund of period.funds) Object.assign(fund, shifted(fund, delay));
}

/** The periods that a change at `at` touches, the longest interval first. */
export function periodsFrom({ billed }: Subscription, at: Time): BilledPeriod[] {
  return billed.filter(({ end }) => end > at).sort((a, b) => roughYears(b.interval) - roughYears(a.interval));
}

/**
 * What a change in this period may share out over the whole period's fees. An amount off grows only if it covered
 * all of them, since they would otherwise be credited for a discount that they never had.
 */
export function reductionIn(
  subscription: Pick<Subscription, "amountsOff">,
  { discount, amountOff, fees }: BilledPeriod,
): Reduction | null {
  if (!discount || "percent" in discount) return discount ?? null;
  const { givenCents = 0, limitCents = 0 } = amountOff ?? {};
  if (limitCents < sum(fees, ({ amountCents }) => amountCents)) return { cents: limitCents };
  return { cents: Math.max(limitCents, givenCents + amountLeft(subscription, discount.amountOffId)) };
}

/** Counts more of its amount off, or less, as given to the period. Later changes may share out at least `limitCents`. */
export function giveDiscount(
  subscription: Subscription,
  period: BilledPeriod,
  cents: number,
  limitCents: number,
): void {
  if (!period.discount || "percent" in period.discount) return;
  useDiscount(subscription, period.discount, cents);
  period.amountOff = { givenCents: (period.amountOff?.givenCents ?? 0) + cents, limitCents };
}

/** The invoices that fund any of these periods. */
export function fundingInvoiceIds(periods: BilledPeriod[]): number[] {
  return periods.flatMap(({ funds }) => funds.map(({ invoiceId }) => invoiceId));
}
