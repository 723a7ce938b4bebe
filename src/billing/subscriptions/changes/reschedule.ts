import { currentPeriod, intervalOf, isMainFee, isUnbilled } from "../../catalogue/items";
import { type Interval, periodAt, type Time } from "../../core/calendar";
import type { Draft } from "../../model/draft";
import type { Fee } from "../../model/subscription";
import { remainingLines, spanOf } from "../proration";
import { followRenewal } from "./plan-change";

/** An anchor that puts a boundary on `renewal`: the old one if it does, since 28 February may stand for the 31st. */
export function anchorThrough(renewal: Time, anchor: Time, interval: Interval): Time {
  return periodAt(anchor, interval, renewal).start === renewal ? anchor : renewal;
}

/** Makes a fee count as billed until `renewal`, and keeps what a later change would credit in step with that. */
function fitFee(draft: Draft, fee: Fee, renewal: Time): void {
  const { subscription, now } = draft;
  if (!fee.recurrence) return;
  const period = periodAt(subscription.anchor, fee.recurrence, Math.min(now, renewal - 1000));
  const until = isMainFee(fee, subscription.terms) ? renewal : period.end;
  const invoiced =
    renewal > now ? fee.spans.filter(({ end, invoiceIds }) => end > now && invoiceIds.length > 0) : [];
  // A period that was invoiced here grows or shrinks to meet the date, and its price covers all of it.
  const stretches = invoiced.length > 0 && fee.period.end === fee.billedUntil;
  fee.spans = invoiced.map((span) =>
    span.end === fee.billedUntil && span.start < until ? { ...span, end: until } : span,
  );
  fee.period = stretches ? { start: fee.period.start, end: until } : period;
  fee.billedUntil = until;
  if (invoiced.length === 0)
    fee.spans = remainingLines(draft, fee, now).map((line) => spanOf(line, [], true));
}

/** Sets a running subscription's next renewal. A past one is not caught up: only the period that holds now is billed. */
export function setRenewal(draft: Draft, renewal: Time): void {
  const { subscription, now } = draft;
  subscription.anchor = anchorThrough(renewal, subscription.anchor, intervalOf(subscription.terms));
  subscription.skipUntil = renewal <= now ? now : null;
  for (const fee of subscription.fees) if (!fee.finished) fitFee(draft, fee, renewal);
  for (const meter of subscription.meters) meter.end = periodAt(subscription.anchor, meter.interval, now).end;
  followRenewal(draft);
}

/** Before billing has begun, the renewal is the end of the trial, or else the start. */
function setFirstRenewal(draft: Draft, renewal: Time): void {
  const { subscription, now } = draft;
  const hasTrial = subscription.trialEnd !== null;
  if (hasTrial) subscription.trialEnd = renewal;
  subscription.startedAt = hasTrial ? Math.min(subscription.startedAt, renewal) : renewal;
  subscription.anchor = renewal;
  subscription.skipUntil = renewal <= now ? now : null;
  for (const fee of subscription.fees) {
    fee.period = { start: subscription.startedAt, end: renewal };
    fee.billedUntil = renewal;
  }
  for (const meter of subscription.meters) meter.end = Math.max(renewal, now);
  followRenewal(draft);
}

/** Moves the next renewal to a date that someone supplied. A past date never bills time that has been invoiced. */
export function moveRenewal(draft: Draft, to: Time): void {
  const { subscription, now } = draft;
  const renewal = to > now ? to : Math.max(to, subscription.invoicedUntil ?? to);
  if (renewal > now && renewal === currentPeriod(subscription).end) return;
  if (isUnbilled(subscription)) setFirstRenewal(draft, renewal);
  else setRenewal(draft, renewal);
}

/** Moves the start. One that is still awaited takes its trial along; a past one is only a fact on record. */
export function moveStart(draft: Draft, to: Time): void {
  const { subscription } = draft;
  const firstRenewal = subscription.anchor + to - subscription.startedAt;
  subscription.startedAt = to;
  if (subscription.pendingOn === "start") setFirstRenewal(draft, firstRenewal);
}
