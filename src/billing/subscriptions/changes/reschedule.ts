import { intervalOf } from "../../catalogue/items";
import type { Interval, Period, Time } from "../../core/calendar";
import { distinctIntervals, indexAt, sameInterval } from "../../core/calendar";
import { sum } from "../../core/money";
import { shareDiscount } from "../../invoicing/discount";
import type { PeriodDiscount } from "../../model/billed-period";
import type { Draft } from "../../model/draft";
import type { RecurringCharge, Subscription } from "../../model/subscription";
import { addPeriod, giveDiscount, isRecordOf, reductionIn } from "../../proration/billed-periods";
import { billedFeeOf } from "../../proration/fee-lines";
import { moveMeterEnds } from "../../usage/meters";
import { alignAnchor, anchorOf, periodOf, setAnchor } from "../anchor";
import { reductionOf, wholeDiscount } from "../discounts";
import { currentPeriod, realignScheduledChanges } from "../periods";
import { isUnbilled } from "../status";

/** Makes the fee's invoiced time end at `until`, so that its price covers all of it. Returns the period that is running. */
function stretchInvoicedTime(
  { subscription, now }: Draft,
  charge: RecurringCharge,
  until: Time,
): Period | undefined {
  const invoiced = subscription.billed
    .filter(
      ({ end, funds, fees }) => end > now && funds.length > 0 && fees.some((fee) => isRecordOf(fee, charge)),
    )
    .sort((a, b) => a.start - b.start);
  const last = invoiced.findLast(({ start }) => start < until);
  if (!last) return undefined;
  for (const period of invoiced) if (period.start >= until) period.closed = true;
  for (const fee of last.fees) fee.until = until;
  for (const fund of last.funds)
    Object.assign(fund, { start: Math.min(fund.start, until - 1000), end: until });
  last.end = until;
  return invoiced[0];
}

/** A discount, and each fee's share of it. */
type SharedDiscount = { discount: PeriodDiscount | null; shares: Map<RecurringCharge, number> };

function sharedOver(
  subscription: Subscription,
  charges: RecurringCharge[],
  discount: PeriodDiscount | null,
): SharedDiscount {
  return { discount, shares: shareDiscount(charges, reductionOf(subscription, discount)) };
}

/** Records that these fees, all of one interval, were paid elsewhere for a period or a run of them. */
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
  period.count = Math.max(1, indexAt(anchor, interval, time.end) - indexAt(anchor, interval, time.start));
  period.fees = charges.map((charge) => ({ ...billedFeeOf(draft, charge, time), until: time.end }));
  const amountCents = sum(period.fees, (fee) => fee.amountCents);
  const offCents = sum(charges, (charge) => shares.get(charge) ?? 0);
  giveDiscount(subscription, period, offCents, offCents);
  period.floorCents = String(amountCents - offCents);
}

/**
 * Marks the fees of one interval as billed until `renewal`, or if they are shorter than the longest until the end of
 * their current period. Time that was not invoiced here counts as paid elsewhere.
 */
function fitToRenewal(
  draft: Draft,
  charges: RecurringCharge[],
  interval: Interval,
  renewal: Time,
  shared: SharedDiscount,
): void {
  const { subscription, now } = draft;
  const current = periodOf(subscription, interval, Math.min(now, renewal - 1000));
  const until = sameInterval(interval, intervalOf(subscription.terms)) ? renewal : current.end;
  const elsewhere = charges.filter((charge) => {
    const invoiced = renewal > now ? stretchInvoicedTime(draft, charge, until) : undefined;
    const { start, end } = invoiced ?? current;
    Object.assign(charge, { period: { start, end }, billedUntil: until });
    return !invoiced;
  });
  if (elsewhere.length === 0) return;
  for (const period of subscription.billed)
    period.fees = period.fees.filter((fee) => !elsewhere.some((charge) => isRecordOf(fee, charge)));
  subscription.billed = subscription.billed.filter(({ fees }) => fees.length > 0);
  recordPaidElsewhere(draft, elsewhere, interval, current, shared);
  if (until <= current.end) return;
  const { coupon } = subscription.terms;
  const goesOn = coupon && subscription.couponPeriods < (coupon.periods ?? Infinity) && shared.discount;
  const later = sharedOver(
    subscription,
    elsewhere,
    goesOn ? wholeDiscount(subscription, coupon.discount) : null,
  );
  recordPaidElsewhere(draft, elsewhere, interval, { start: current.end, end: until }, later);
}

/**
 * Sets a running subscription's next renewal. If it is in the past, only the current period is billed, and not
 * those missed.
 */
export function setRenewal(
  draft: Draft,
  renewal: Time,
  discount: PeriodDiscount | null = runningDiscount(draft),
): void {
  const { subscription, now } = draft;
  alignAnchor(subscription, renewal, intervalOf(subscription.terms));
  subscription.skipUntil = renewal <= now ? now : null;
  subscription.changes += 1;
  const running = subscription.fees.filter(({ finished }) => !finished);
  const shared = sharedOver(subscription, running, discount);
  for (const interval of distinctIntervals(running.map(({ recurrence }) => recurrence))) {
    const charges = running.filter(({ recurrence }) => recurrence && sameInterval(recurrence, interval));
    fitToRenewal(draft, charges, interval, renewal, shared);
  }
  // A period that no fee is in any more would be off the new calendar.
  subscription.billed = subscription.billed.filter(({ fees }) => fees.length > 0);
  moveMeterEnds(subscription, (interval) => (interval ? periodOf(subscription, interval, now).end : renewal));
  realignScheduledChanges(subscription);
}

/** The discount that the plan's fees were last billed with. An amount off comes back whole, to be given again. */
function runningDiscount({ subscription }: Draft): PeriodDiscount | null {
  const period = subscription.billed.find(({ fees }) =>
    fees.some(({ itemId }) => itemId === subscription.terms.base.id),
  );
  const reduction = period && reductionIn(subscription, period);
  return reduction ? wholeDiscount(subscription, reduction) : null;
}

/** Before billing has begun, the renewal is the end of the trial, or else the start. */
function setFirstRenewal(draft: Draft, renewal: Time): void {
  const { subscription, now } = draft;
  const hasTrial = subscription.trialEnd !== null;
  if (hasTrial) subscription.trialEnd = renewal;
  subscription.startedAt = hasTrial ? Math.min(subscription.startedAt, renewal) : renewal;
  setAnchor(subscription, renewal);
  subscription.skipUntil = renewal <= now ? now : null;
  for (const charge of subscription.fees) {
    charge.period = { start: subscription.startedAt, end: renewal };
    charge.billedUntil = renewal;
  }
  moveMeterEnds(subscription, () => Math.max(renewal, now));
  realignScheduledChanges(subscription);
}

/** Moves the next renewal to a date that someone supplied. A past date never bills time that has been invoiced. */
export function moveRenewal(draft: Draft, to: Time): void {
  const { subscription, now } = draft;
  const renewal = to > now ? to : Math.max(to, subscription.invoicedUntil ?? to);
  if (renewal > now && renewal === currentPeriod(subscription).end) return;
  if (isUnbilled(subscription)) setFirstRenewal(draft, renewal);
  else setRenewal(draft, renewal);
}

/** Moves the start. A future start moves its trial with it. Changing a past start affects no billing. */
export function moveStart(draft: Draft, to: Time): void {
  const { subscription } = draft;
  const firstRenewal = subscription.anchor + to - subscription.startedAt;
  subscription.startedAt = to;
  if (subscription.pendingOn === "start") setFirstRenewal(draft, firstRenewal);
}
