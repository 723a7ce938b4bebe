import type { Time } from "../../core/calendar";
import { distinctIntervals, roughYears, sameInterval } from "../../core/calendar";
import type { PeriodDiscount } from "../../model/billed-period";
import type { Draft } from "../../model/draft";
import type { PaidInterval } from "../../model/signup";
import type { RecurringCharge } from "../../model/subscription";
import { reductionIn } from "../../proration/billed-periods";
import { fundsFrom } from "../../proration/funds";
import { moveMeterEnds } from "../../usage/meters";
import { alignAnchor, calendarOf, periodOf, setAnchor } from "../anchor";
import { wholeDiscount } from "../discounts";
import { billingCycle, realignScheduledChanges } from "../periods";
import { isOnInterval } from "../recurring-charges";
import { isUnbilled, markPending } from "../status";
import { markPaidUntil, periodsWith, sharedOver } from "./paid-time";

/**
 * Marks these fees as paid until the date given for their interval. Those of any other interval are paid to the end
 * of their current period. If a date is past, only the current period is billed, and not those missed.
 */
export function fitToDates(
  draft: Draft,
  charges: RecurringCharge[],
  [main, ...others]: [PaidInterval, ...PaidInterval[]],
  discount: PeriodDiscount | null,
): void {
  const { subscription, now } = draft;
  const running = subscription.fees.filter(({ finished }) => !finished);
  const shared = sharedOver(subscription, running, discount);
  for (const interval of distinctIntervals(charges.map(({ recurrence }) => recurrence))) {
    const until =
      [...others, main].find((paid) => sameInterval(paid.interval, interval))?.until ??
      periodOf(subscription, interval, Math.min(now, main.until - 1000)).end;
    const alike = charges.filter((charge) => isOnInterval(charge, interval));
    markPaidUntil(draft, alike, interval, until, shared);
  }
  const isBehind = main.until <= now || running.some(({ billedUntil }) => billedUntil <= now);
  subscription.skipUntil = isBehind ? now : null;
  subscription.changes += 1;
  // A period that no fee is in any more would be off the new calendar.
  subscription.billed = subscription.billed.filter(({ fees }) => fees.length > 0);
  moveMeterEnds(subscription, (interval) =>
    interval ? periodOf(subscription, interval, now).end : main.until,
  );
  realignScheduledChanges(subscription);
}

/**
 * Sets when a running subscription's plan next renews, with the add-ons that renew with it. A fee on another
 * interval keeps the time that it has been billed for, and its calendar.
 */
export function setRenewal(draft: Draft, renewal: Time): void {
  const { subscription, now } = draft;
  const { interval, end } = billingCycle(subscription);
  const running = subscription.fees.filter(({ finished }) => !finished);
  const moving = running.filter((charge) => {
    const { recurrence, billedUntil } = charge;
    if (isOnInterval(charge, interval)) return billedUntil === end;
    return recurrence && roughYears(recurrence) < roughYears(interval) && billedUntil <= now;
  });
  const kept = distinctIntervals(
    running.map((charge) =>
      charge.billedUntil > now && !isOnInterval(charge, interval) ? charge.recurrence : null,
    ),
  );
  const calendars = kept.map((other) => calendarOf(subscription, other, now));
  alignAnchor(subscription, renewal, interval, calendars);
  fitToDates(draft, moving, [{ interval, until: renewal }], runningDiscount(draft));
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

/** Makes a subscription that ended before its start wait for it again, with its whole trial. A past start moves to now. */
export function awaitStartAgain(draft: Draft): void {
  const { subscription, now } = draft;
  const { anchor, startedAt, trialEnd } = subscription;
  const trialLength = trialEnd === null ? 0 : Math.max(0, anchor - startedAt);
  markPending(subscription, "start");
  subscription.startedAt = Math.max(startedAt, now);
  setFirstRenewal(draft, subscription.startedAt + trialLength);
}

/** Whether money stands behind a period of the plan that has been invoiced and has not begun. */
function isInvoicedAhead(draft: Draft): boolean {
  const { subscription, now } = draft;
  const { itemId } = billingCycle(subscription);
  const own = subscription.fees.filter((charge) => charge.itemId === itemId);
  return periodsWith(subscription, own).some(
    (period) => period.start > now && fundsFrom(draft, period, now).gt(0),
  );
}

/**
 * Moves the next renewal to a date that someone supplied. A date to come may cut the running period short. Otherwise
 * time that has been invoiced is never billed again.
 */
export function moveRenewal(draft: Draft, to: Time): void {
  const { subscription, now } = draft;
  const renewal = to > now && !isInvoicedAhead(draft) ? to : Math.max(to, subscription.invoicedUntil ?? to);
  if (renewal > now && renewal === billingCycle(subscription).end) return;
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
