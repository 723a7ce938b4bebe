import { intervalOf, itemsOf, usageComponentsOf } from "../catalogue/items";
import type { Interval, Period, Time } from "../core/calendar";
import { FOR_EVER, roughYears, sameInterval } from "../core/calendar";
import type { RecurringCharge, Subscription } from "../model/subscription";
import type { MeterCycle } from "../model/usage";
import { billsAgain, isOnInterval } from "./recurring-charges";

/** A component's running period. `billedUntil` is its end, or later if it was paid ahead. */
export type ComponentPeriod = Period & { itemId: number; interval: Interval | null; billedUntil: Time };

function periodOfFee({ itemId, recurrence, period, billedUntil }: RecurringCharge): ComponentPeriod {
  return { itemId, interval: recurrence, start: period.start, end: period.end, billedUntil };
}

/** The running period of each fee and each priced meter. */
export function runningPeriods({ fees, meters, skipUntil }: Subscription): ComponentPeriod[] {
  const running = fees.filter(({ finished }) => !finished).map(periodOfFee);
  // After a past renewal date was supplied, the meters are already in the current period, while the fees are not.
  if (skipUntil !== null && running.length > 0) return running;
  // A meter on the interval of one of its item's fees has that fee's period.
  const followsFee = ({ itemId, interval }: MeterCycle): boolean =>
    running.some((fee) => fee.itemId === itemId && fee.interval && sameInterval(fee.interval, interval));
  return [
    ...running,
    ...meters.flatMap(({ cycle }) =>
      cycle && !followsFee(cycle) ? { ...cycle, billedUntil: cycle.end } : [],
    ),
  ];
}

function longestOf(periods: ComponentPeriod[]): ComponentPeriod | undefined {
  const years = ({ interval }: ComponentPeriod): number => (interval ? roughYears(interval) : 0);
  return periods.toSorted((a, b) => years(b) - years(a) || b.billedUntil - a.billedUntil)[0];
}

function longestPeriod(subscription: Subscription): ComponentPeriod {
  const { fees, anchor, terms } = subscription;
  return (
    longestOf(runningPeriods(subscription)) ??
    longestOf(fees.map(periodOfFee)) ?? {
      itemId: terms.base.id,
      interval: null,
      start: anchor,
      end: anchor,
      billedUntil: anchor,
    }
  );
}

/** The period of the longest component, to the end of any time paid ahead. */
export function currentPeriod(subscription: Subscription): Period {
  const { start, billedUntil } = longestPeriod(subscription);
  return { start, end: billedUntil };
}

/** The period of an item's longest component, if anything in it still recurs. */
export function periodOfItem(subscription: Subscription, id: number): ComponentPeriod | undefined {
  return longestOf(runningPeriods(subscription).filter(({ itemId, interval }) => itemId === id && interval));
}

/** The period that coupons count, and that cancellations and scheduled changes wait for. */
export function planPeriod(subscription: Subscription): ComponentPeriod {
  return periodOfItem(subscription, subscription.terms.base.id) ?? longestPeriod(subscription);
}

/** When the time that has been billed for the plan ends. */
export function planEnd(subscription: Subscription): Time {
  return planPeriod(subscription).billedUntil;
}

/** The interval that a subscription is paid by, the item that it comes from, and when it is next billed. */
export type BillingCycle = { itemId: number; interval: Interval; end: Time };

/**
 * The cycle that `paidUntil` follows, and that staff renew or move. It is the plan's, however long an add-on runs.
 * A plan with no fee for its period leaves it to the longest component.
 */
export function billingCycle(subscription: Subscription): BillingCycle {
  const { itemId, interval, billedUntil } = planPeriod(subscription);
  const hasFee = subscription.fees.some(
    (charge) => charge.itemId === itemId && !charge.finished && interval && isOnInterval(charge, interval),
  );
  if (interval && hasFee) return { itemId, interval, end: billedUntil };
  const longest = longestPeriod(subscription);
  return { itemId: longest.itemId, interval: intervalOf(subscription.terms), end: longest.billedUntil };
}

/** A checkout can be paid before its start. A change made meanwhile is priced from that start, and not from `at`. */
export function pricedFrom({ purchase, billed }: Subscription, at: Time): Time {
  return purchase && billed.length > 0 ? Math.max(at, Math.min(...billed.map(({ start }) => start))) : at;
}

/** When an add-on that is cancelled now would end. */
export function addOnEnd(subscription: Subscription, itemId: number): Time {
  return periodOfItem(subscription, itemId)?.billedUntil ?? planEnd(subscription);
}

/** The time beyond which an item is not billed, because it or the subscription has been cancelled. */
export function billingCutoff({ cancellation, addOnCancellations }: Subscription, id: number): Time {
  const own = addOnCancellations.find(({ itemId }) => itemId === id);
  return Math.min(cancellation?.at ?? Infinity, own?.at ?? Infinity);
}

/** Moves scheduled cancellations and changes to the end of their period, after that has moved. */
export function realignScheduledChanges(subscription: Subscription, notBefore: Time = 0): void {
  const end = Math.max(planEnd(subscription), notBefore);
  if (subscription.cancellation) subscription.cancellation.at = end;
  if (subscription.scheduledChange) subscription.scheduledChange.at = end;
  for (const cancellation of subscription.addOnCancellations)
    cancellation.at = Math.max(addOnEnd(subscription, cancellation.itemId), notBefore);
}

/** Moves them after a change of plan that starts no new period, if the plan's time no longer ends at `earlierEnd`. */
export function followPlanEnd(subscription: Subscription, earlierEnd: Time, at: Time): void {
  const end = planEnd(subscription);
  if (hasRunOut(subscription) || (end !== earlierEnd && end > at)) realignScheduledChanges(subscription, at);
}

/** When the subscription next renews, or null if it will not. */
export function renewsAt(subscription: Subscription): Time | null {
  const { status, cancellation } = subscription;
  return status === "ended" || cancellation || isFinished(subscription)
    ? null
    : currentPeriod(subscription).end;
}

/** Whether nothing in the subscription will be billed again. */
export function isFinished({ fees, terms }: Subscription): boolean {
  return !fees.some(billsAgain) && itemsOf(terms).flatMap(usageComponentsOf).length === 0;
}

/** Whether nothing in the subscription will be billed again, and the period of its last instalment is over. */
export function hasRunOut(subscription: Subscription): boolean {
  return isFinished(subscription) && subscription.fees.every(({ finished }) => finished);
}

/** Whether that renewal will come by itself: it does not during a pause, or before a purchase is paid. */
export function willRenew(subscription: Subscription): boolean {
  const { status, pendingOn } = subscription;
  return status !== "paused" && pendingOn !== "purchase" && renewsAt(subscription) !== null;
}

/** When the next of the subscription's periods ends, or null if none is running. */
export function nextBoundary({
  fees,
  meters,
  skipUntil,
  scheduledChange,
  addOnCancellations,
}: Subscription): Time | null {
  const next = Math.min(
    scheduledChange?.at ?? FOR_EVER,
    ...addOnCancellations.map(({ at }) => at),
    ...fees.filter((charge) => !charge.finished).map((charge) => charge.period.end),
    ...meters.map((meter) => meter.end),
    FOR_EVER,
  );
  return next === FOR_EVER ? null : Math.max(next, skipUntil ?? -Infinity);
}
