import { type Interval, nearestBoundary, type Time } from "../core/calendar";
import { refuse, wrongState } from "../core/refusal";
import type { Draft } from "../model/draft";
import { setAnchor } from "./anchor";
import { realignScheduledChanges } from "./changes/plan-change";
import { setPaidUntil } from "./paid-until";
import { currentPeriod } from "./periods";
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

  const anchor = currentPeriod(subscription).end + pausedFor;
  // Shorter components share the new anchor, whose boundaries can lie a few days from their old ones.
  const realigned = (time: Time, interval: Interval | null): Time =>
    interval ? nearestBoundary(anchor, interval, time + pausedFor, at) : anchor;
  setAnchor(subscription, anchor);
  for (const charge of subscription.fees.filter(({ finished }) => !finished)) {
    charge.period = {
      start: charge.period.start + pausedFor,
      end: realigned(charge.period.end, charge.recurrence),
    };
    charge.billedUntil = realigned(charge.billedUntil, charge.recurrence);
    charge.spans = charge.spans.map((billed) => ({
      ...billed,
      start: billed.start + pausedFor,
      end: billed.end + pausedFor,
    }));
  }
  for (const meter of subscription.meters) meter.end = realigned(meter.end, meter.interval);
  subscription.trialEnd &&= later(subscription.trialEnd);
  if (subscription.paidUntil !== null) setPaidUntil(subscription, later(subscription.paidUntil));
  subscription.invoicedUntil &&= later(subscription.invoicedUntil);
  for (const { dunning, issuedAt } of draft.invoices) {
    if (!dunning || issuedAt > since) continue;
    dunning.overdueAt = dunning.overdueAt > since && dunning.overdue ? at : dunning.overdueAt + pausedFor;
    dunning.triedAt &&= Math.min(dunning.triedAt + pausedFor, at);
  }
  realignScheduledChanges(draft);
}
