import { refuse, wrongState } from "../core/refusal";
import type { Coupon } from "../model/catalogue";
import type { Draft } from "../model/draft";
import { newVersion } from "../model/draft";
import type { Subscription, Terms } from "../model/subscription";
import { newDiscount } from "./discounts";
import { requireNotEnded } from "./status";

/** The coupon, until the plan period after its last one has been invoiced. */
export function couponInForce({
  terms: { coupon },
  couponPeriods,
  billed,
  fees,
}: Subscription): Terms["coupon"] {
  if (!coupon || coupon.periods === null) return coupon;
  // Periods that were invoiced ahead have used the coupon, and have not begun.
  const ahead = billed.filter(
    ({ counted, start }) =>
      counted && fees.some(({ period, billedUntil }) => period.end <= start && start < billedUntil),
  );
  return couponPeriods - ahead.length <= coupon.periods ? coupon : null;
}

/** Puts a coupon in the terms, in place of any other, and counts the redemption. */
export function redeem(draft: Draft, coupon: Coupon, field: string): void {
  const { subscription } = draft;
  const { id, code, discount, duration, periods } = coupon;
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
  subscription.terms.coupon = { id, code, discount, duration, periods };
  subscription.couponPeriods = 0;
  subscription.periodDiscount = newDiscount(subscription);
  for (const period of subscription.billed) delete period.counted;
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
  else {
    terms.coupon = null;
    draft.subscription.periodDiscount = null;
  }
  newVersion(draft, "coupon");
}
