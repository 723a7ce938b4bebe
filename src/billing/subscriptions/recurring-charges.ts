import { fixedComponentsOf, isFreeForEver } from "../catalogue/items";
import type { Interval, Period } from "../core/calendar";
import { MONTHLY, sameInterval } from "../core/calendar";
import { exact, roundCents } from "../core/money";
import type { Item, RecurringCharge } from "../model/subscription";

/** The item's recurring charges, which are first billed at the end of `period`. */
export function recurringChargesOf(item: Item, period: Period): RecurringCharge[] {
  const components = isFreeForEver(item)
    ? [{ amountCents: 0, recurrence: { ...MONTHLY, count: null } }]
    : fixedComponentsOf(item);
  return components.map(({ amountCents, recurrence }, component) => ({
    itemId: item.id,
    component,
    amountCents: roundCents(exact(amountCents).mul(item.quantity)),
    recurrence,
    period: { ...period },
    billedUntil: period.end,
    timesBilled: 0,
    finished: false,
  }));
}

/** Whether the fee recurs on this interval. */
export function isOnInterval({ recurrence }: RecurringCharge, interval: Interval): boolean {
  return recurrence !== null && sameInterval(recurrence, interval);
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

/** Whether the fee is paid in instalments. */
export function isInstalment({ recurrence }: RecurringCharge): boolean {
  return recurrence !== null && recurrence.count !== null;
}
