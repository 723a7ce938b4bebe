// Invoices: when a subscription renews, and what happens to its terms then.

import { nextPlan } from "./changes";
import { addOnsOf, feesOf, followPlanPeriod, isRunning } from "./items";
import { startNewPeriod, startsNewPeriod } from "./new-period";
import { priceChange } from "./proration";
import { invoiceRenewal } from "./renewal-invoice";
import type { Subscription } from "./state";
import { beginTerms, presentTerms } from "./usage";

/** A renewal is any time at which a period of a component or of an allowance ends. */
export function nextRenewalAt(s: Subscription): number {
  return Math.min(s.renewalOwed ?? Infinity, nextPeriodEnd(s));
}

export function nextPeriodEnd(s: Subscription): number {
  return Math.min(
    s.planPeriod.end,
    s.scheduled?.at ?? Infinity,
    ...feesOf(s).map((fee) => fee.period?.end ?? Infinity),
    ...addOnsOf(s).map((addOn) => addOn.endsAt ?? Infinity),
    ...[...s.openLines.values()].map((line) => line.periodEnd),
    ...presentTerms(s).grants.map((grant) => grant.pool.end),
  );
}

/** Renews. With `onlyIfOver`, as when it is ended after downtime, periods that are still current are not billed. */
export function renew(s: Subscription, at: number, onlyIfOver = false): void {
  const before = feesOf(s);
  const earlier = s.planPeriod;
  const [plan] = s.items;
  const hadBegun = s.stage === "billing";
  s.renewalOwed = null;
  s.periods = s.periods.filter((period) => isRunning(period, at));

  // Cancelled add-ons end, and a scheduled change happens when the plan period or the trial does.
  const addOns = addOnsOf(s).filter(({ endsAt }) => endsAt === null || endsAt > at);
  const scheduled = s.scheduled && s.scheduled.at <= at ? s.scheduled : null;
  const next = scheduled ? nextPlan(s, scheduled.product, scheduled.quantity) : plan;
  if (scheduled || addOns.length < addOnsOf(s).length) s.version++;
  const restarts = hadBegun && startsNewPeriod(plan.product, next.product);
  if (scheduled) s.scheduled = null;
  if (scheduled && (restarts || next.fees.length > 0)) s.lastScheduledAt = at;
  s.items = [plan, ...addOns];
  s.stage = "billing";

  if (restarts) {
    startNewPeriod(s, next, before, at, "renewal", onlyIfOver);
  } else {
    s.items = [next, ...addOns];
    followPlanPeriod(s, at);
    const changeLines = hadBegun ? priceChange(s, before, at, true) : [];
    beginTerms(s, at);
    invoiceRenewal(s, at, { changeLines, earlier, cause: "renewal", onlyIfOver });
  }
  finishRenewal(s, at);
}

/** A fee that did not renew, such as one whose last instalment is over, is in no period any more. */
export function finishRenewal(s: Subscription, at: number): void {
  for (const fee of feesOf(s).filter(({ billedUntil }) => billedUntil <= at)) {
    fee.forgone ||= isRunning(fee.period, at);
    fee.period = null;
  }
}
