// Coupons: which invoices are discounted, and by how much.

import type { Coupon } from "../history";
import { lengthOf } from "./calendar";
import { multiply, percent, round, total } from "./fraction";
import { isRunning, PLAN } from "./items";
import type { AppliedCoupon, Discount, Fee, Period, PlanPeriod, Subscription } from "./state";

/** A new coupon starts afresh. */
export function applied(coupon: Coupon | null): AppliedCoupon | null {
  return coupon && { coupon, periodsUsed: 0, counted: new Set(), usedUp: false, discounts: new Map() };
}

export function periodsOf(coupon: Coupon): number {
  return coupon.periods === "once" ? 1 : (coupon.periods ?? Infinity);
}

/** The discount of a renewal or closing invoice in a plan period. Asking does not use the coupon up. */
export function discountIn(s: Subscription, planPeriod: PlanPeriod): Discount | null {
  if (s.coupon === null || s.coupon.usedUp) return null;
  const { coupon, periodsUsed, counted, discounts } = s.coupon;
  if (periodsUsed >= periodsOf(coupon) && !counted.has(planPeriod)) return null;
  const discount =
    discounts.get(planPeriod) ??
    ("percent" in coupon ? { share: percent(coupon.percent) } : { leftCents: coupon.cents });
  discounts.set(planPeriod, discount);
  return discount;
}

/** A plan period counts as one of the coupon's when its first renewal or closing invoice is issued. */
export function countInvoice(s: Subscription, planPeriod: PlanPeriod): void {
  if (s.coupon && (s.coupon.coupon.periods === "once" || discountIn(s, planPeriod) === null)) {
    s.coupon.usedUp = true;
  } else if (s.coupon && !planPeriod.invoiced) {
    s.coupon.periodsUsed++;
    s.coupon.counted.add(planPeriod);
  }
  planPeriod.invoiced = true;
}

/** For a coupon that was applied since an unpaid change, the plan period that returns is the one that is given up. */
export function carryCouponOver(
  { counted, discounts }: AppliedCoupon,
  givenUp: PlanPeriod,
  returning: PlanPeriod,
): void {
  const discount = discounts.get(givenUp);
  if (discount) discounts.set(returning, discount);
  if (counted.has(givenUp)) counted.add(returning);
  returning.invoiced = givenUp.invoiced;
}

/** The rounded discount on an amount. It never exceeds the amount. */
export function discountOn(discount: Discount | null, cents: number): number {
  if (discount === null) return 0;
  const off = "share" in discount ? round(multiply(cents, discount.share)) : Math.max(0, discount.leftCents);
  return Math.min(off, cents);
}

/**
 * Shares a discount out: call the result with each amount in order. Each takes what it adds to the rounded discount on
 * the running total.
 */
export function sharing(discount: Discount | null): (cents: number) => number {
  const asItStands = discount && { ...discount };
  let running = 0;
  return (cents) => {
    running += cents;
    return discountOn(asItStands, running) - discountOn(asItStands, running - cents);
  };
}

/** Takes cents out of what is left of an amount off. Negative cents go back to it. */
export function drawOn(discount: Discount | null, cents: number): void {
  if (discount && "leftCents" in discount) discount.leftCents -= cents;
}

// Coupons and changes

export function giveTo(period: Period, cents: number): void {
  period.givenCents += cents;
  drawOn(period.discount, cents);
}

/** If the limit covers all of the old fees, a change raises it to what the period has been given plus what is left. */
export function raiseLimit(period: Period, oldFees: Fee[]): void {
  if (period.discount === null || "share" in period.discount) return;
  if (period.limitCents < total(oldFees.map((fee) => fee.cents))) return;
  period.limitCents = Math.max(period.limitCents, period.givenCents + period.discount.leftCents);
}

/** A change is priced with the period's percentage, or with its limit. */
export function discountForChange({ discount, limitCents }: Period): Discount | null {
  return discount === null || "share" in discount ? discount : { leftCents: limitCents };
}

/** A period that a change opens takes the discount of the plan's running fee period, or else of the plan period. */
export function discountForOpenedPeriod(s: Subscription, fees: Fee[], at: number): Discount | null {
  const [longest] = fees
    .filter((fee) => fee.itemId === PLAN)
    .map((fee) => fee.period)
    .filter((period) => isRunning(period, at))
    .sort((a, b) => lengthOf(b.interval) - lengthOf(a.interval));
  return longest ? longest.discount : discountIn(s, s.planPeriod);
}
