import { intervalOf } from "../../catalogue/items";
import { periodAt, type Time } from "../../core/calendar";
import type { Draft } from "../../model/draft";
import type { RecurringCharge } from "../../model/subscription";
import { alignAnchor, setAnchor } from "../anchor";
import { currentPeriod } from "../periods";
import { billedPeriodOf, remainingLines } from "../proration";
import { isMainCharge } from "../recurring-charges";
import { isUnbilled } from "../status";
import { realignScheduledChanges } from "./plan-change";

/**
 * Marks a charge as billed until `renewal`, and adjusts its billed periods so that a later change credits the
 * right time.
 */
function fitChargeToRenewal(draft: Draft, charge: RecurringCharge, renewal: Time): void {
  const { subscription, now } = draft;
  if (!charge.recurrence) return;
  const period = periodAt(subscription.anchor, charge.recurrence, Math.min(now, renewal - 1000));
  const until = isMainCharge(charge, subscription.terms) ? renewal : period.end;
  const invoiced =
    renewal > now ? charge.spans.filter(({ end, invoiceIds }) => end > now && invoiceIds.length > 0) : [];
  // A period that was invoiced here grows or shrinks to meet the date, and its price covers all of it.
  const stretches = invoiced.length > 0 && charge.period.end === charge.billedUntil;
  charge.spans = invoiced.map((billed) =>
    billed.end === charge.billedUntil && billed.start < until ? { ...billed, end: until } : billed,
  );
  charge.period = stretches ? { start: charge.period.start, end: until } : period;
  charge.billedUntil = until;
  if (invoiced.length === 0)
    charge.spans = remainingLines(draft, charge, now).map((line) => billedPeriodOf(line, [], true));
}

/**
 * Sets a running subscription's next renewal. If it is in the past, only the current period is billed, and not
 * those missed.
 */
export function setRenewal(draft: Draft, renewal: Time): void {
  const { subscription, now } = draft;
  alignAnchor(subscription, renewal, intervalOf(subscription.terms));
  subscription.skipUntil = renewal <= now ? now : null;
  for (const charge of subscription.fees) if (!charge.finished) fitChargeToRenewal(draft, charge, renewal);
  for (const meter of subscription.meters) meter.end = periodAt(subscription.anchor, meter.interval, now).end;
  realignScheduledChanges(draft);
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
  for (const meter of subscription.meters) meter.end = Math.max(renewal, now);
  realignScheduledChanges(draft);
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
