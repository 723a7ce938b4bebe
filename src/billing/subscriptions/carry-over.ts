import type { Draft } from "../model/draft";
import type { Opening } from "../model/signup";
import { startMeters, syncMeters } from "../usage/meters";
import { setAnchor } from "./anchor";
import { setRenewal } from "./changes/reschedule";
import { couponInForce } from "./coupons";
import { isOnce } from "./discounts";
import { setPaidUntil } from "./paid-until";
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
  const { paidUntil, cyclesPaid = 0, couponPeriods = 0, anchor = subscription.startedAt } = opening;
  markActive(subscription);
  setAnchor(subscription, anchor);
  setPaidUntil(subscription, paidUntil);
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
  setRenewal(draft, paidUntil, discount);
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
