import { fixedComponentsOf, intervalOf, isFree, longestInterval } from "../catalogue/items";
import type { Period } from "../core/calendar";
import { indexAt, MONTHLY, sameInterval } from "../core/calendar";
import { exact, roundCents } from "../core/money";
import type { Item, RecurringCharge, Subscription, Terms } from "../model/subscription";

/** The item's recurring charges, which are first billed at the end of `period`. */
export function recurringChargesOf(item: Item, period: Period): RecurringCharge[] {
  // A free item with no rule would be complete at once, like any one-time fee. It is meant to last.
  const lasting = isFree([item]) && !longestInterval([item]);
  const components = lasting
    ? [{ amountCents: 0, recurrence: { ...MONTHLY, count: null } }]
    : fixedComponentsOf(item);
  return components.map(({ amountCents, recurrence }) => ({
    itemId: item.id,
    amountCents: roundCents(exact(amountCents).mul(item.quantity)),
    recurrence,
    period: { ...period },
    billedUntil: period.end,
    timesBilled: 0,
    finished: false,
    discount: null,
    spans: [],
  }));
}

/** Whether the charge has the same interval as the subscription's billing period. */
export function isMainCharge(charge: RecurringCharge, terms: Terms): boolean {
  return charge.recurrence !== null && sameInterval(charge.recurrence, intervalOf(terms));
}

/** Whether two charges have the same interval. */
export function shareInterval(a: RecurringCharge, b: RecurringCharge): boolean {
  return a.recurrence !== null && b.recurrence !== null && sameInterval(a.recurrence, b.recurrence);
}

/** Whether the fee has instalments still to be billed. */
export function owesInstalments({ recurrence, timesBilled }: RecurringCharge): boolean {
  return recurrence !== null && recurrence.count !== null && timesBilled < recurrence.count;
}

/** Whether the fee will be billed again. */
export function billsAgain(charge: RecurringCharge): boolean {
  if (charge.finished) return false;
  return charge.recurrence === null || charge.recurrence.count === null || owesInstalments(charge);
}

/** How many whole periods the fee has been billed beyond the one that is running. */
export function periodsAhead(
  { anchor }: Subscription,
  { recurrence, period, billedUntil }: RecurringCharge,
): number {
  return recurrence ? indexAt(anchor, recurrence, billedUntil) - indexAt(anchor, recurrence, period.end) : 0;
}
