import { intervalOf, itemsOf, longestInterval } from "../catalogue/items";
import type { Draft } from "../model/draft";
import type { Opening } from "../model/signup";
import { startMeters, syncMeters } from "../usage/meters";
import { alignAnchor, alignInterval, setAnchor } from "./anchor";
import { fitToDates } from "./changes/reschedule";
import { couponInForce } from "./coupons";
import { isOnce } from "./discounts";
import { setPaidUntil } from "./paid-until";
import { billingCycle } from "./periods";
import { isOnInterval } from "./recurring-charges";
import { begin } from "./start";
import { markActive, markEnded, markPaused } from "./status";

type CarriedOver = Extract<Opening, { type: "carried_over" }>;

/**
 * An imported subscription that will not renew runs to the end of its paid time. If that is over, it starts as
 * ended.
 */
function carryOverEnd(draft: Draft, { paidUntil, canceledAt, endedAt, inactive }: CarriedOver): void {
  const { subscription, now } = draft;
  if (canceledAt === undefined && endedAt === undefined && !inactive) return;
  const at = endedAt ?? paidUntil;
  // One that only lapsed was never cancelled by anyone.
  const requestedAt = canceledAt ?? (at > now ? now : endedAt);
  if (requestedAt !== undefined) subscription.cancellation = { at, requestedAt, byCustomer: false };
  if (at > now) return;
  markEnded(subscription, at, "canceled");
  subscription.meters = [];
}

/** Counts the time until `paidUntil` as billed. What it owed before today is not. */
function carryOverBilling(draft: Draft, opening: CarriedOver): void {
  const { subscription, now } = draft;
  const {
    paidUntil,
    cyclesPaid = 0,
    couponPeriods = 0,
    ownDates = [],
    anchor = subscription.startedAt,
  } = opening;
  markActive(subscription);
  setAnchor(subscription, anchor);
  Object.assign(subscription, { cyclesPaid, couponPeriods });
  const coupon = couponInForce(subscription);
  const discount = coupon && couponPeriods > 0 ? subscription.periodDiscount : null;
  subscription.periodInvoiced = couponPeriods > 0 || subscription.fees.some(({ recurrence }) => recurrence);
  if (!coupon || (discount && isOnce(coupon))) subscription.periodDiscount = null;
  for (const charge of subscription.fees) {
    charge.timesBilled = charge.recurrence ? cyclesPaid : 1;
    charge.finished = charge.recurrence === null;
    if (charge.finished) charge.billedUntil = Math.min(charge.billedUntil, now);
  }
  const { terms, fees } = subscription;
  const listed = ownDates.map(({ interval }) => interval);
  const main = { interval: longestInterval(itemsOf(terms), listed) ?? intervalOf(terms), until: paidUntil };
  alignAnchor(subscription, paidUntil, main.interval);
  for (const { interval, until } of ownDates) alignInterval(subscription, until, interval, now);
  fitToDates(draft, fees, [main, ...ownDates], discount);
  // The date may be that of an add-on which outlasts the plan's period.
  const cycle = billingCycle(subscription);
  const planFee = fees.find(
    (charge) => charge.itemId === cycle.itemId && isOnInterval(charge, cycle.interval),
  );
  setPaidUntil(subscription, planFee?.billedUntil ?? paidUntil);
  if (subscription.startedAt <= now) startMeters(draft, now);
  else syncMeters(draft, now);
}

/** Continues a subscription that was billed elsewhere. A paused one continues from where its pause began. */
export function carryOver(draft: Draft, opening: CarriedOver): void {
  const { subscription } = draft;
  const { unbilled, pause } = opening;
  const now = pause?.since ?? draft.now;
  if (!unbilled) carryOverBilling({ ...draft, now }, opening);
  else if (subscription.startedAt <= now) begin(draft, now);
  if (pause) markPaused(subscription, pause);
  carryOverEnd(draft, opening);
}
