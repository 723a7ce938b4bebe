import { itemsOf, usageComponentsOf } from "../catalogue/items";
import type { Period, Time } from "../core/calendar";
import { roughYears } from "../core/calendar";
import type { Subscription } from "../model/subscription";
import { billsAgain } from "./recurring-charges";

/** The period of the longest component, to the end of any time paid ahead. Its end is the next renewal. */
export function currentPeriod(subscription: Subscription): Period {
  const { fees, anchor, skipUntil } = subscription;
  const running = fees.filter((charge) => !charge.finished);
  // After a past date was supplied, the meters are in a period that the fees have yet to be billed for.
  const meters = skipUntil !== null && running.length > 0 ? [] : subscription.meters;
  const candidates = [
    ...(running.length > 0 || meters.length > 0 ? running : fees).map((charge) => ({
      years: charge.recurrence ? roughYears(charge.recurrence) : 0,
      start: charge.period.start,
      end: charge.billedUntil,
    })),
    ...meters.map(({ interval, start, end }) => ({ years: roughYears(interval), start, end })),
  ];
  const [longest] = candidates.sort((a, b) => b.years - a.years || b.end - a.end);
  return longest ? { start: longest.start, end: longest.end } : { start: anchor, end: anchor };
}

/** When the subscription next renews, or null if it will not. */
export function renewsAt(subscription: Subscription): Time | null {
  const { status, cancellation, fees, terms } = subscription;
  if (status === "ended" || cancellation) return null;
  const goesOn = fees.some(billsAgain) || itemsOf(terms).flatMap(usageComponentsOf).length > 0;
  return goesOn ? currentPeriod(subscription).end : null;
}

/** Whether that renewal will come by itself: it does not during a pause, or before a purchase is paid. */
export function willRenew(subscription: Subscription): boolean {
  const { status, pendingOn } = subscription;
  return status !== "paused" && pendingOn !== "purchase" && renewsAt(subscription) !== null;
}

/** When the next of the subscription's periods ends, or null if none is running. */
export function nextBoundary({ fees, meters, skipUntil }: Subscription): Time | null {
  const ends = [
    ...fees.filter((charge) => !charge.finished).map((charge) => charge.period.end),
    ...meters.map((meter) => meter.end),
  ];
  return ends.length === 0 ? null : Math.max(Math.min(...ends), skipUntil ?? -Infinity);
}
