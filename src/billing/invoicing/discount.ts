import type Fraction from "fraction.js";
import { exact, roundCents } from "../core/money";
import type { Discount } from "../model/catalogue";
import type { Line } from "../model/invoice";
import type { Subscription } from "../model/subscription";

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

/** The discount once `cents` of it has gone elsewhere. Only an amount can be used up. */
export function discountLeft(discount: Discount | null, cents: number): Discount | null {
  return discount && "cents" in discount
    ? { ...discount, cents: Math.max(0, discount.cents - cents) }
    : discount;
}

/** The discount that the next billing period's invoice will get. */
export function nextDiscount({ terms: { coupon }, couponPeriods }: Subscription): Discount | null {
  return coupon && (coupon.periods === null || couponPeriods < coupon.periods) ? coupon.discount : null;
}

/** How many of the last `billed` periods had the coupon's discount. */
export function periodsDiscounted(
  { terms: { coupon }, couponPeriods }: Subscription,
  billed: number,
): number {
  if (!coupon) return 0;
  const last = Math.min(couponPeriods, coupon.periods ?? Infinity);
  return Math.max(0, last - Math.max(0, couponPeriods - billed));
}

/** The discount that a period was billed with, when `later` more have been billed after it. */
export function discountBilled(subscription: Subscription, later: number): Discount | null {
  const discounted = periodsDiscounted(subscription, later + 1) > periodsDiscounted(subscription, later);
  return discounted ? (subscription.terms.coupon?.discount ?? null) : null;
}

/** The coupon, until the last period that it discounted is over. */
export function couponInForce(subscription: Subscription): Subscription["terms"]["coupon"] {
  const { terms, fees } = subscription;
  const { coupon } = terms;
  if (!coupon) return null;
  // Periods that were invoiced ahead have used the coupon, and have not begun.
  const ahead = fees.map(({ spans, period }) =>
    spans.filter(({ start, external }) => !external && start >= period.end),
  );
  const couponPeriods = subscription.couponPeriods - Math.max(0, ...ahead.map(({ length }) => length));
  return coupon.periods === null || couponPeriods <= coupon.periods ? coupon : null;
}
