import { periodAt, type Time } from "../calendar";
import type { Draft } from "../draft";
import { currentPeriod, isMainFee } from "../terms";
import { followRenewal } from "./changes";

/**
 * Sets the next renewal to a date that someone supplied, and charges nothing. A past date is not
 * caught up: it bills only the period that holds now, and never time that has been invoiced.
 */
export function moveRenewal(draft: Draft, to: Time, anchor: Time = to): void {
  const { subscription, now } = draft;
  const invoicedUntil = subscription.invoicedUntil ?? -Infinity;
  const covered = to <= now && invoicedUntil > to;
  const renewal = covered ? invoicedUntil : to;
  if (!covered || currentPeriod(subscription).end !== renewal)
    subscription.anchor = covered ? renewal : anchor;
  subscription.skipUntil = renewal <= now ? now : null;
  if (subscription.pendingOn === "start" && subscription.trialEnd === null) subscription.startedAt = to;
  else if (subscription.status === "trialing" || subscription.pendingOn === "start")
    subscription.trialEnd = to;
  else subscription.paidUntil = to;

  const waiting = subscription.status === "trialing" || subscription.pendingOn === "start";
  const lastBilled = Math.min(now, renewal - 1000);
  for (const fee of subscription.fees.filter(({ finished }) => !finished)) {
    fee.period =
      waiting || !fee.recurrence
        ? { start: subscription.startedAt, end: renewal }
        : periodAt(subscription.anchor, fee.recurrence, lastBilled);
    fee.billedUntil = isMainFee(fee, subscription.terms) ? renewal : fee.period.end;
  }
  for (const meter of subscription.meters) {
    meter.end = waiting ? Math.max(renewal, now) : periodAt(subscription.anchor, meter.interval, now).end;
  }
  followRenewal(draft);
}
