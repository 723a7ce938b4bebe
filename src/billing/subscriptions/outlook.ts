// How a subscription goes on if nothing is requested. A cancellation after downtime has to know this before it bills.

import { isFreeForEver, itemsOf, longestInterval, usageComponentsOf } from "../catalogue/items";
import type { Interval, Time } from "../core/calendar";
import { boundary, FOR_EVER, indexAt, periodAt, roughYears } from "../core/calendar";
import type { Item, RecurringCharge, Subscription } from "../model/subscription";
import { anchorOf, periodOf } from "./anchor";
import { startsNewPeriod } from "./changes/replace-items";
import { planEnd } from "./periods";
import { billsAgain } from "./recurring-charges";

/** When the last period of a fee ends, or a one-time fee is due. */
function lastEndOfFee(subscription: Subscription, charge: RecurringCharge): Time {
  const { recurrence, billedUntil, timesBilled } = charge;
  if (!recurrence || !billsAgain(charge)) return billedUntil;
  if (recurrence.count === null) return FOR_EVER;
  const anchor = anchorOf(subscription, recurrence);
  const next = indexAt(anchor, recurrence, Math.max(billedUntil, subscription.skipUntil ?? 0));
  return boundary(anchor, recurrence, next + recurrence.count - timesBilled);
}

function lastEndOfItem(subscription: Subscription, item: Item): Time {
  const { fees, addOnCancellations } = subscription;
  const own = fees
    .filter(({ itemId }) => itemId === item.id)
    .map((charge) => lastEndOfFee(subscription, charge));
  const end = usageComponentsOf(item).length > 0 ? FOR_EVER : Math.max(...own);
  return Math.min(end, addOnCancellations.find(({ itemId }) => itemId === item.id)?.at ?? FOR_EVER);
}

function lastEndOfScheduled({ at, base }: NonNullable<Subscription["scheduledChange"]>): Time {
  const ends = base.components.map(({ recurrence }) => {
    if (!recurrence) return at;
    return recurrence.count === null ? FOR_EVER : boundary(at, recurrence, recurrence.count);
  });
  return isFreeForEver(base) ? FOR_EVER : Math.max(...ends);
}

/** When the last period of anything in the subscription ends. Only instalments and cancelled add-ons have a last one. */
export function runsOutAt(subscription: Subscription): Time {
  const { terms, scheduledChange } = subscription;
  return Math.max(
    scheduledChange ? lastEndOfScheduled(scheduledChange) : lastEndOfItem(subscription, terms.base),
    ...terms.addOns.map((addOn) => lastEndOfItem(subscription, addOn)),
  );
}

/** The longest interval of these items that still has a period after `at`. */
function longestAfter(subscription: Subscription, items: Item[], at: Time): Interval | undefined {
  return items
    .filter((item) => lastEndOfItem(subscription, item) > at)
    .flatMap((item) => [
      ...subscription.fees.filter(
        (charge) => charge.itemId === item.id && lastEndOfFee(subscription, charge) > at,
      ),
      ...usageComponentsOf(item),
    ])
    .flatMap(({ recurrence }) => recurrence ?? [])
    .sort((a, b) => roughYears(b) - roughYears(a))[0];
}

/** When the plan period after the present one would end. */
export function nextPlanPeriodEnd(subscription: Subscription): Time | null {
  const { terms, scheduledChange } = subscription;
  const start = planEnd(subscription);
  const next = scheduledChange?.base;
  const interval =
    (next && longestInterval([next])) ??
    longestAfter(subscription, [terms.base], start) ??
    longestAfter(subscription, itemsOf(terms), start);
  if (!interval) return null;
  const restarts = next && startsNewPeriod(terms.base, next);
  return (restarts ? periodAt(start, interval, start) : periodOf(subscription, interval, start)).end;
}
