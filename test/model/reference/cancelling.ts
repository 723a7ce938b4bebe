// Cancelling: the requests, for the subscription and for add-ons.

import { longest } from "./calendar";
import { removeAddOns, takesChanges } from "./changes";
import { catchUp, caughtUp, doWhatIsDue } from "./clock";
import { chargeAfterwards, stopCollection } from "./collection";
import { close, creditUnusedTime, endWithPlanPeriod } from "./ending";
import { liveIntervals, runningPeriodEnd } from "./items";
import type { Item, Subscription } from "./state";

/** Whether it has ended, or does so by itself once downtime is made up for. */
function endsByItself(s: Subscription): boolean {
  if (caughtUp(s).endedAt === null) return false;
  catchUp(s);
  return true;
}

/** After downtime: makes the renewals up to and including that of the last plan period that is over. */
function renewPlanPeriodsThatAreOver(s: Subscription): void {
  const current = caughtUp(s).planPeriod;
  if (s.pause?.until && s.pause.until <= s.now) doWhatIsDue(s, s.pause.until);
  while (s.planPeriod.end < current.since) doWhatIsDue(s, s.planPeriod.end);
}

/** At period end: it ends when the time billed for the plan ends, or its trial does. */
export function cancel(s: Subscription): boolean {
  if (endsByItself(s)) return false;
  if (s.cancelAt !== null) return true;
  chargeAfterwards(s, () => {
    renewPlanPeriodsThatAreOver(s);
    const { end } = s.planPeriod;
    const nothingToWaitFor = end === Infinity || (s.pause !== null && end <= s.now);
    if (!nothingToWaitFor) s.cancelAt = end;
    doWhatIsDue(s, s.now);
    if (nothingToWaitFor) endWithPlanPeriod(s, s.now);
  });
  return true;
}

/** Now: the retries of earlier invoices stop. In a pause, `prorate` credits from when the pause began. */
export function end(s: Subscription, prorate: boolean): boolean {
  if (endsByItself(s)) return false;
  chargeAfterwards(s, () => {
    doWhatIsDue(s, s.now, true);
    stopCollection(s);
    if (prorate) creditUnusedTime(s, s.pause?.since ?? s.now);
    close(s, s.now);
  });
  return true;
}

// Add-ons

export function cancelAddOn(s: Subscription, addOn: Item, when: "now" | "period_end"): boolean {
  if (s.endedAt !== null) return false;
  const endsAt = addOn.endsAt ?? periodEndOf(s, addOn);
  if (when === "period_end" && endsAt !== Infinity) {
    if (addOn.endsAt === null) s.version++;
    addOn.endsAt = endsAt;
    return true;
  }
  if (!takesChanges(s)) return false;
  removeAddOns(s, [addOn], s.now);
  return true;
}

/** The end of the longest of its own periods, or of the plan period or the trial if it has none. */
function periodEndOf(s: Subscription, addOn: Item): number {
  const at = s.pause?.since ?? s.now;
  return runningPeriodEnd(s, addOn, longest(liveIntervals(addOn, at)), at) ?? s.planPeriod.end;
}
