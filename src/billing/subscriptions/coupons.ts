import { refuse, wrongState } from "../core/refusal";
import type { Coupon, Discount } from "../model/catalogue";
import type { Draft } from "../model/draft";
import { newVersion } from "../model/draft";
import type { Subscription } from "../model/subscription";
import { requireNotEnded } from "./status";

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

/** Puts a coupon in the terms, in place of any other, and counts the redemption. */
export function redeem(draft: Draft, coupon: Coupon, field: string): void {
  const { subscription } = draft;
  const { id, code, discount, periods } = coupon;
  const { currency } = subscription.terms;
  if (coupon.archivedAt !== null || (coupon.expiresAt ?? Infinity) <= draft.now) {
    refuse("coupon_unavailable", `The coupon ${code} has expired`, field);
  }
  if (coupon.redemptions >= (coupon.maxRedemptions ?? Infinity)) {
    refuse("coupon_unavailable", `The coupon ${code} has been used up`, field);
  }
  if ("currency" in discount && discount.currency !== currency) {
    refuse(
      "currency_mismatch",
      `The coupon is in ${discount.currency}, but the subscription is in ${currency}`,
      field,
    );
  }
  subscription.terms.coupon = { id, code, discount, periods };
  subscription.couponPeriods = 0;
  draft.effects.redemptions.push({ couponId: id, count: 1 });
}

/** Applies a coupon from the next invoice on, or with null takes it off. */
export function setCoupon(draft: Draft, coupon: Coupon | null): void {
  const { terms } = draft.subscription;
  requireNotEnded(draft.subscription);
  if (coupon && terms.coupon?.id === coupon.id) {
    wrongState(
      "coupon_already_applied",
      `The coupon ${coupon.code} has already been applied to this subscription`,
      "code",
    );
  }
  if (!coupon && !terms.coupon) return;
  if (coupon) redeem(draft, coupon, "code");
  else terms.coupon = null;
  newVersion(draft, "coupon");
}
