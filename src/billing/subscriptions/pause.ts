import type { Time } from "../core/calendar";
import { contains, distinctIntervals, shifted } from "../core/calendar";
import { refuse, wrongState } from "../core/refusal";
import type { Draft } from "../model/draft";
import type { ResumedPeriod, Subscription } from "../model/subscription";
import { delayDunning } from "../payments/dunning";
import { openPeriods, retirePeriods, shiftPeriod } from "../proration/billed-periods";
import { livePools } from "../usage/allowances";
import { rememberPause, shiftMeters } from "../usage/meters";
import { periodOf, setAnchor } from "./anchor";
import { setPaidUntil } from "./paid-until";
import { planEnd } from "./periods";
import { markPaused, markUnpaused, requireNotEnded } from "./status";

/** Stops access, billing and retries, until a set time or until unpaused. */
export function pause(draft: Draft, until: Time | null): void {
  const { subscription, now } = draft;
  requireNotEnded(subscription);
  if (subscription.status === "paused")
    wrongState("subscription_paused", "The subscription is already paused");
  if (subscription.status === "pending")
    wrongState("subscription_not_started", "The subscription has not started");
  if (until !== null && until <= now) refuse("invalid_request", "until must be in the future", "until");
  markPaused(subscription, { since: now, until });
}

/** Each interval that has a period running gets a calendar of its own, so that it moves by exactly the delay. */
function resumedPeriods(subscription: Subscription, since: Time, delay: number): ResumedPeriod[] {
  const { fees, billed, meters, trialEnd } = subscription;
  if ((trialEnd ?? since) > since) return [];
  const intervals = distinctIntervals([
    ...fees.map(({ recurrence, finished }) => (finished ? null : recurrence)),
    ...billed.map(({ interval }) => interval),
    ...meters.flatMap(({ cycle, pools }) => [
      cycle?.interval,
      ...livePools(pools).map(({ period, interval }) => ((period?.end ?? 0) > since ? interval : null)),
    ]),
  ]);
  return intervals.map((interval) => {
    const open = openPeriods(subscription, interval, since);
    const running = open.find((period) => contains(period, since)) ?? periodOf(subscription, interval, since);
    return { interval, ...shifted(running, delay), anchor: (open.at(-1) ?? running).end + delay };
  });
}

/** Moves every period on, with all that was scheduled for its end. */
function moveCalendar(subscription: Subscription, since: Time, delay: number): void {
  retirePeriods(subscription, since);
  const { fees, billed, cancellation, scheduledChange, addOnCancellations } = subscription;
  setAnchor(subscription, planEnd(subscription) + delay, resumedPeriods(subscription, since, delay));
  for (const charge of fees.filter(({ finished }) => !finished)) {
    charge.period = shifted(charge.period, delay);
    charge.billedUntil += delay;
  }
  for (const period of billed) shiftPeriod(period, delay);
  shiftMeters(subscription, since, delay);
  for (const scheduled of [cancellation, scheduledChange, ...addOnCancellations])
    if (scheduled) scheduled.at += delay;
  subscription.skipUntil &&= subscription.skipUntil + delay;
  subscription.changes += 1;
}

/**
 * Resumes where the pause began: the renewal, and everything else that was to come, moves on by the time spent
 * paused.
 */
export function unpause(draft: Draft, at: Time): void {
  const { subscription } = draft;
  requireNotEnded(subscription);
  const paused =
    subscription.pause ?? wrongState("subscription_not_paused", "The subscription is not paused");
  const { since } = paused;
  const pausedFor = at - since;
  const later = (time: Time): Time => (time > since ? time + pausedFor : time);
  markUnpaused(subscription, paused);
  if (pausedFor === 0) return;

  moveCalendar(subscription, since, pausedFor);
  rememberPause(subscription, { start: since, end: at });
  subscription.trialEnd &&= later(subscription.trialEnd);
  if (subscription.paidUntil !== null) setPaidUntil(subscription, later(subscription.paidUntil));
  subscription.invoicedUntil &&= later(subscription.invoicedUntil);
  delayDunning(draft, since, at);
}
