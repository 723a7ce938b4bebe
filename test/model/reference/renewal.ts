// Invoices: when a subscription renews, and what happens to its terms then.

import { periodAt } from "./calendar";
import { nextPlan } from "./changes";
import { addOnsOf, feesOf, followPlanPeriod, isCutShort, isRunning, liveIntervals } from "./items";
import { startNewPeriod, startsNewPeriod } from "./new-period";
import { priceChange } from "./proration";
import { dueFees, invoiceRenewal } from "./renewal-invoice";
import type { Fee, Subscription } from "./state";
import { beginTerms, presentTerms } from "./usage";

/** A renewal is any time at which a period of a component or of an allowance ends. */
export function nextRenewalAt(s: Subscription): number {
  const feeDueAt = (fee: Fee) => (isCutShort(s, fee) ? fee.billedUntil : (fee.period?.end ?? Infinity));
  return Math.min(
    s.renewalOwed ?? Infinity,
    s.planPeriod.end,
    ...feesOf(s).map(feeDueAt),
    ...addOnsOf(s).map((addOn) => addOn.endsAt ?? Infinity),
    ...[...s.openLines.values()].map((line) => line.periodEnd),
    ...presentTerms(s).grants.map((grant) => grant.pool.end),
  );
}

/** Renews. With `onlyIfOver`, as when it is cancelled after downtime, periods that are still current are not billed. */
export function renew(s: Subscription, at: number, onlyIfOver = false): void {
  const before = feesOf(s);
  const earlier = s.planPeriod;
  const [plan] = s.items;
  const hadBegun = s.stage === "billing";
  s.renewalOwed = null;
  s.periods = s.periods.filter((period) => isRunning(period, at));

  // Cancelled add-ons end, and a scheduled change happens when the plan period or the trial does.
  const addOns = addOnsOf(s).filter(({ endsAt }) => endsAt === null || endsAt > at);
  const scheduled = earlier.end <= at ? s.scheduled : null;
  const next = scheduled ? nextPlan(s, scheduled.product, scheduled.quantity) : plan;
  if (scheduled || addOns.length < addOnsOf(s).length) s.version++;
  if (scheduled) s.scheduled = null;
  s.items = [next, ...addOns];
  s.stage = "billing";

  if (hadBegun && startsNewPeriod(plan.product, next.product)) {
    startNewPeriod(s, next, before, at, "renewal");
  } else {
    followPlanPeriod(s, at);
    const changeLines = hadBegun ? priceChange(s, before, at, true) : [];
    beginTerms(s, at);
    if (onlyIfOver) forgoCurrentPeriods(s, at);
    if (!onlyIfOver || changeLines.length > 0 || startsAPeriodThatIsOver(s, at)) {
      invoiceRenewal(s, at, { changeLines, earlier, cause: "renewal" });
    }
  }
  // A fee that did not renew, such as one whose last instalment is over, is in no period any more.
  for (const fee of feesOf(s).filter(({ billedUntil }) => billedUntil <= at)) {
    fee.forgone ||= isRunning(fee.period, at);
    fee.period = null;
  }
}

function forgoCurrentPeriods(s: Subscription, at: number): void {
  for (const fee of dueFees(s, at)) {
    fee.forgone = fee.interval !== null && periodAt(s.calendar, fee.interval, at).end > s.now;
  }
}

function startsAPeriodThatIsOver(s: Subscription, at: number): boolean {
  const periods = s.items.flatMap((item) => liveIntervals(item, at)).map((i) => periodAt(s.calendar, i, at));
  return (
    periods.some(({ start, end }) => start === at && end <= s.now) ||
    dueFees(s, at).some((fee) => fee.interval !== null)
  );
}
