import type Fraction from "fraction.js";
import type { Discount } from "../model/catalogue";
import type { Line } from "../model/invoice";
import type { Subscription } from "../model/subscription";
import { exact, roundCents } from "../money";

/** The exact discount on an amount. It never exceeds that amount. */
export function discountOn(amount: Fraction, discount: Discount): Fraction {
  if ("percent" in discount) return amount.mul(exact(discount.percent)).div(100);
  return amount.lt(exact(discount.cents)) ? amount : exact(discount.cents);
}

/**
 * Shares a discount out over lines, in order. Each takes what it adds to the discount on the running
 * subtotal, so the shares add up to the discount on the whole, rounded once.
 */
export function applyDiscount(
  lines: Pick<Line, "amountCents" | "discountCents">[],
  discount: Discount | null,
): void {
  if (!discount) return;
  let subtotal = 0;
  let given = 0;
  // Corrections come first, so that the discount is figured on what is left after them.
  for (const line of lines) if (line.amountCents < 0) subtotal += line.amountCents;
  for (const line of lines.filter(({ amountCents }) => amountCents > 0)) {
    subtotal += line.amountCents;
    line.discountCents = roundCents(discountOn(exact(Math.max(subtotal, 0)), discount)) - given;
    given += line.discountCents;
  }
}

/** The discount that the next billing period's invoice will get. */
export function nextDiscount({ terms: { coupon }, couponPeriods }: Subscription): Discount | null {
  return coupon && (coupon.periods === null || couponPeriods < coupon.periods) ? coupon.discount : null;
}

/** The coupon, until the last period that it discounted is over. */
export function couponInForce({
  terms: { coupon },
  couponPeriods,
}: Subscription): Subscription["terms"]["coupon"] {
  return coupon && (coupon.periods === null || couponPeriods <= coupon.periods) ? coupon : null;
}
