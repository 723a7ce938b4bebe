import { fixedComponentsOf, intervalOf, isFreeForEver } from "../catalogue/items";
import type { Period } from "../core/calendar";
import { MONTHLY, sameInterval } from "../core/calendar";
import { exact, roundCents } from "../core/money";
import type { Item, RecurringCharge, Terms } from "../model/subscription";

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

/** Whether the charge has the same interval as the subscription's billing period. */
export function isMainCharge(charge: RecurringCharge, terms: Terms): boolean {
  return charge.recurrence !== null && sameInterval(charge.recurrence, intervalOf(terms));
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
