// Cancelling: the requests, for the subscription and for add-ons.

import { longest, nameOf } from "./calendar";
import { removeAddOns, takesChanges } from "./changes";
import { caughtUp, doWhatIsDue } from "./clock";
import { stopCollection } from "./collection";
import { bill } from "./documents";
import { close, creditUnusedTime, endWithPlanPeriod } from "./ending";
import { feesOf, isCutShort, liveIntervals } from "./items";
import { billTheRest } from "./proration";
import type { Fee, Item, Subscription } from "./state";

/**
 * After downtime: bills the plan periods that are over, and stops short of the renewal of the current one. Returns false
 * if the subscription has ended, or does so by itself on the way.
 */
function billPlanPeriodsThatAreOver(s: Subscription): boolean {
  const { endedAt, planPeriod: current } = caughtUp(s);
  if (endedAt !== null) {
    doWhatIsDue(s, s.now);
    return false;
  }
  if (s.pause?.until && s.pause.until <= s.now) doWhatIsDue(s, s.pause.until);
  if (current.since !== s.planPeriod.since) doWhatIsDue(s, current.since - 1, true);
  return true;
}

/** At period end: it ends when the time billed for the plan ends, or its trial does. */
export function cancel(s: Subscription): boolean {
  if (!billPlanPeriodsThatAreOver(s)) return false;
  const { end } = s.planPeriod;
  const nothingToWaitFor = end === Infinity || (s.pause !== null && end <= s.now);
  if (!nothingToWaitFor) {
    s.cancelAt = end;
  } else if (s.cancelAt === null) {
    doWhatIsDue(s, s.now);
    endWithPlanPeriod(s, s.now);
  }
  return true;
}

/** Now: the retries of earlier invoices stop. In a pause, `prorate` credits from when the pause began. */
export function end(s: Subscription, prorate: boolean): boolean {
  if (!billPlanPeriodsThatAreOver(s)) return false;
  // Shorter periods may be over too. The current plan period does not renew, so a scheduled change does not happen.
  const last = s.planPeriod;
  s.scheduled = null;
  doWhatIsDue(s, s.now, true);
  if (!s.planPeriod.invoiced) s.planPeriod = last;

  stopCollection(s);
  if (prorate) creditUnusedTime(s, s.pause?.since ?? s.now);
  close(s, s.now);
  return true;
}

export function revoke(s: Subscription): boolean {
  if (s.cancelAt === null) return false;
  s.cancelAt = null;
  billWhatWasCutShort(s, feesOf(s));
  return true;
}

/** Revoking bills the rest at once. During a pause it waits until the unpaid time begins. */
function billWhatWasCutShort(s: Subscription, fees: Fee[]): void {
  if (s.pause) return;
  const short = fees.filter((fee) => isCutShort(s, fee));
  bill(s, billTheRest(s, short, s.now), s.now, "change");
}

// Add-ons

export function cancelAddOn(s: Subscription, addOn: Item, when: "now" | "period_end"): boolean {
  if (s.endedAt !== null) return false;
  const endsAt = addOn.endsAt ?? periodEndOf(s, addOn);
  if (when === "period_end" && endsAt !== Infinity) {
    addOn.endsAt = endsAt;
    return true;
  }
  if (!takesChanges(s)) return false;
  removeAddOns(s, [addOn], s.now);
  return true;
}

/** The end of the longest of its own periods, or of the plan period or the trial if it has none. */
function periodEndOf(s: Subscription, addOn: Item): number {
  const name = nameOf(longest(liveIntervals(addOn, s.pause?.since ?? s.now)));
  const fee = addOn.fees.find(({ period }) => period && nameOf(period.interval) === name);
  const line = [...s.openLines.values()].find(
    (l) => l.itemId === addOn.id && nameOf(l.price.interval) === name,
  );
  return fee?.period?.end ?? line?.periodEnd ?? s.planPeriod.end;
}

export function revokeAddOn(s: Subscription, addOn: Item): boolean {
  if (s.endedAt !== null || addOn.endsAt === null) return false;
  addOn.endsAt = null;
  billWhatWasCutShort(s, addOn.fees);
  return true;
}
