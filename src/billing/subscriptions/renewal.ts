import { fixedComponentsOf, longestInterval } from "../catalogue/items";
import type { Period, Time } from "../core/calendar";
import { contains, wholeSeconds } from "../core/calendar";
import type { Draft } from "../model/draft";
import { newVersion } from "../model/draft";
import type { Invoice } from "../model/invoice";
import type { RecurringCharge, Subscription } from "../model/subscription";
import { SYSTEM } from "../model/subscription";
import type { UsageWindow } from "../model/usage";
import { isRecordOf, retirePeriods } from "../proration/billed-periods";
import { joinPeriods } from "../proration/join";
import { chargeUsage } from "../usage/charges";
import { syncMeters } from "../usage/meters";
import { periodOf } from "./anchor";
import type { Bill } from "./bill";
import { bill } from "./bill";
import type { Replacement } from "./changes/replace-items";
import { replaceItems } from "./changes/replace-items";
import { openPlanPeriod } from "./discounts";
import { hasRunOut, planPeriod, realignScheduledChanges } from "./periods";
import { billsAgain, isInstalment } from "./recurring-charges";
import { markActive } from "./status";

/** Whether the fee's next period is over already. A one-time fee goes with the first plan period. */
export function isOverAlready({ subscription, now }: Draft, charge: RecurringCharge): boolean {
  const interval =
    charge.recurrence ?? longestInterval([subscription.terms.base]) ?? planPeriod(subscription).interval;
  const at = Math.max(charge.period.end, subscription.skipUntil ?? 0);
  return (
    charge.billedUntil > charge.period.end ||
    interval === null ||
    periodOf(subscription, interval, at).end <= now
  );
}

/** The period that a fee which is due at `at` is billed for. */
export function nextPeriodOf(
  subscription: Subscription,
  { recurrence, period }: RecurringCharge,
  at: Time,
): Period {
  if (!recurrence) return { start: at, end: at };
  const { start, end } = periodOf(subscription, recurrence, at);
  return { start: Math.max(start, period.end), end };
}

/** Moves a fee into its next period. Returns whether that period is still to be billed. */
function advanceFee(subscription: Subscription, charge: RecurringCharge, at: Time): boolean {
  const paidAhead = charge.billedUntil > at;
  if (!paidAhead && !billsAgain(charge)) {
    charge.finished = true;
    return false;
  }
  const ahead = subscription.billed.find(
    (period) => contains(period, at) && period.fees.some((fee) => isRecordOf(fee, charge)),
  );
  charge.period =
    paidAhead && ahead ? { start: ahead.start, end: ahead.end } : nextPeriodOf(subscription, charge, at);
  if (paidAhead) return false;
  charge.billedUntil = charge.period.end;
  charge.timesBilled += 1;
  charge.finished = charge.recurrence === null;
  return true;
}

/** Whether the fee rejoins its calendar in the middle of a period, having kept its own through a change of anchor. */
function rejoins(subscription: Subscription, charge: RecurringCharge, at: Time): boolean {
  const { recurrence, period } = charge;
  return (
    recurrence !== null &&
    !isInstalment(charge) &&
    period.start > periodOf(subscription, recurrence, at).start
  );
}

/** Whether a period of the meter's price or allowances began with this window at `at`, and has ended by `now`. */
function startsPeriodOver({ start, line, cycle, pools }: UsageWindow, at: Time, now: Time): boolean {
  const periods = [cycle, ...pools.map(({ period, idle }) => (idle ? null : period))];
  return (
    wholeSeconds(start) === at &&
    periods.some(
      (period) =>
        period && period.end <= now && (period.start === at || (period === cycle && line === start)),
    )
  );
}

export type Boundary = Omit<Bill, "due" | "usage"> & {
  /** The plan starts a period now, though its last one was not over. */
  restart?: boolean;
  /** Whether the plan period was over, before any scheduled change replaced its fees. */
  planWasDue?: boolean;
  /** The subscription is about to be ended, so only periods that are over already are billed. */
  ending?: boolean;
  /** Leaves closed usage for a later invoice. */
  holdUsage?: boolean;
};

/** Bills what falls due at `at` on one invoice: fees for the periods that start, usage for those that end. */
export function billBoundary(draft: Draft, at: Time, boundary: Boundary): Invoice | null {
  const { subscription } = draft;
  const { restart, planWasDue = true, ending, holdUsage, changed = [], ...billingReason } = boundary;
  retirePeriods(subscription, at);
  const renewing = subscription.fees
    .filter(
      (charge) => !charge.finished && charge.period.end <= at && (!ending || isOverAlready(draft, charge)),
    )
    .filter((charge) => advanceFee(subscription, charge, at));
  syncMeters(draft, at);
  if (restart) realignScheduledChanges(subscription, at);

  const rejoining = renewing.filter((charge) => rejoins(subscription, charge, at));
  const due = renewing
    .filter((charge) => !rejoining.includes(charge))
    .map((charge) => ({ charge, time: charge.period }));
  const waits =
    ending &&
    renewing.length === 0 &&
    !subscription.meters.some((window) => startsPeriodOver(window, at, draft.now));
  const isLast =
    waits && !subscription.fees.some((charge) => !charge.finished && isOverAlready(draft, charge));
  // If the last instalment is over, the usage goes on the closing invoice.
  const completes =
    boundary.changed === undefined &&
    renewing.length === 0 &&
    hasRunOut(subscription) &&
    !draft.invoices.some(({ dunning }) => dunning);
  const usage = holdUsage || waits || completes ? [] : chargeUsage(draft, at);
  const opens = restart || (planWasDue && !isLast && (planPeriod(subscription).end > at || due.length > 0));
  // With no fee to bill, the usage of a period that has had no invoice belongs to that period.
  const closesFirst = due.length === 0 && !subscription.periodInvoiced && usage.length > 0;
  if (opens && !closesFirst) openPlanPeriod(subscription, at);
  const invoice = bill(draft, {
    ...billingReason,
    due,
    changed: [...changed, ...joinPeriods(draft, rejoining, at)],
    usage,
  });
  if (opens && closesFirst) openPlanPeriod(subscription, at);
  return invoice;
}

/** Applies the changes that were waiting for `at`. Returns whatever they leave to be billed with it. */
export function applyScheduled(draft: Draft, at: Time): Partial<Replacement> {
  const { subscription } = draft;
  const { scheduledChange, addOnCancellations, terms } = subscription;
  const change = scheduledChange && scheduledChange.at <= at ? scheduledChange : null;
  const ending = addOnCancellations
    .filter((cancellation) => cancellation.at <= at)
    .map(({ itemId }) => itemId);
  if (!change && ending.length === 0) return {};
  if (change) subscription.scheduledChange = null;
  const addOns = terms.addOns.filter(({ id }) => !ending.includes(id));
  retirePeriods(subscription, at);
  const replacement = replaceItems(draft, { base: change?.base ?? terms.base, addOns }, at, {
    atBoundary: true,
  });
  if (change) terms.ownAmount = false;
  newVersion(draft, change ? "change" : "add_on", SYSTEM, at);
  return replacement;
}

/** Renews whatever is due at `at`, after applying the changes that were scheduled for then. */
export function renew(draft: Draft, at: Time, { ending = false } = {}): void {
  const { subscription } = draft;
  const boundary = subscription.skipUntil === null ? at : null;
  const plan = planPeriod(subscription);
  const planFee = subscription.fees.find(
    ({ itemId, finished, period }) => itemId === plan.itemId && !finished && period.end === plan.end,
  );
  const planWasDue = plan.end <= at && (!planFee || !ending || isOverAlready(draft, planFee));
  subscription.skipUntil = null;
  // The prorated lines of a scheduled change belong to the plan period that starts now.
  const change = subscription.scheduledChange;
  const opensFirst =
    plan.end <= at && change !== null && change.at <= at && fixedComponentsOf(change.base).length > 0;
  if (opensFirst) openPlanPeriod(subscription, at);
  const scheduled = applyScheduled(draft, at);
  if (subscription.status === "trialing") {
    markActive(subscription);
    // A trial is not a plan period, so there is no invoice of its own for it to wait for.
    subscription.periodInvoiced ||= !opensFirst;
  }
  billBoundary(draft, at, {
    reason: "renewal",
    boundary,
    planWasDue: planWasDue && !opensFirst,
    ending,
    ...scheduled,
  });
}
