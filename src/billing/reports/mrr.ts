import type Fraction from "fraction.js";
import { fixedComponentsOf, itemsOf } from "../catalogue/items";
import { MONTHLY, timesPerMonth } from "../core/calendar";
import { type Decimal, exact } from "../core/money";
import { discountOn } from "../invoicing/discount";
import type { Draft } from "../model/draft";
import type { Subscription } from "../model/subscription";
import { couponInForce } from "../subscriptions/coupons";
import { planPeriod } from "../subscriptions/periods";
import { taxationOf, withoutTax } from "../tax/taxation";

/** A subscription's share of MRR being added (`sign` 1) or removed (-1). */
export type MrrShift = { customerId: number; currency: string; amount: Fraction; sign: 1 | -1 };

/**
 * Totals are stored by denominator. Only a mix of unusual tax rates and intervals passes this limit, and is
 * rounded to it.
 */
const MAX_DENOMINATOR = 1_000_000_000n;

/** The subscription's exact monthly revenue, or null in a state that does not count. */
export function mrrOf(draft: Draft): Decimal | null {
  const { subscription } = draft;
  if (subscription.status !== "active" && subscription.status !== "past_due") return null;
  const coupon = couponInForce(subscription);
  const discount = coupon && coupon.periods !== 1 ? coupon.discount : null;
  // An amount off is given once in each plan period, so its worth in a month follows from the plan's interval.
  const periodsPerMonth = timesPerMonth(planPeriod(subscription).interval ?? MONTHLY);
  const offMonthly = (amount: Fraction): Fraction =>
    discountOn(amount.div(periodsPerMonth), discount).mul(periodsPerMonth);
  let monthly = exact(0);
  let subtotal = exact(0);
  for (const item of itemsOf(subscription.terms)) {
    for (const { amountCents, recurrence } of fixedComponentsOf(item)) {
      if (!recurrence || recurrence.count !== null) continue;
      // Each fee takes its share of the discount in turn, as it does on an invoice.
      const amount = exact(amountCents).mul(item.quantity).mul(timesPerMonth(recurrence));
      const net = discount ? amount.sub(offMonthly(subtotal.add(amount)).sub(offMonthly(subtotal))) : amount;
      subtotal = subtotal.add(amount);
      monthly = monthly.add(item.taxInclusive ? withoutTax(net, taxationOf(draft, true)) : net);
    }
  }
  return (
    monthly.d > MAX_DENOMINATOR ? monthly.mul(MAX_DENOMINATOR).round().div(MAX_DENOMINATOR) : monthly
  ).toFraction();
}

/** How a commit moves MRR: the old share goes and the new one comes. */
export function mrrShifts(before: Subscription | undefined, after: Subscription): MrrShift[] {
  const shift = ({ mrr, customerId, terms }: Subscription, sign: 1 | -1): MrrShift[] =>
    mrr === null ? [] : [{ customerId, currency: terms.currency, amount: exact(mrr), sign }];
  const same =
    before?.mrr === after.mrr &&
    before.customerId === after.customerId &&
    before.terms.currency === after.terms.currency;
  return same ? [] : [...(before ? shift(before, -1) : []), ...shift(after, 1)];
}
