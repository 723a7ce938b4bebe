// MRR.

import { timesAMonth } from "./calendar";
import { periodsOf } from "./coupons";
import { type Exact, type Fraction, min, multiply, percent, round, subtract, sum } from "./fraction";
import type { Item, Subscription } from "./state";
import { withoutIncludedTax } from "./tax";

/** What an item's recurring fees come to a month. MRR leaves instalments out. */
export function monthlyFees({ product, quantity }: Item, { withInstalments = false } = {}): Fraction {
  const fees = product.components
    .filter((c) => c.type === "fee")
    .filter((fee) => withInstalments || fee.count === null);
  return sum(
    fees.map(({ cents, interval }) => (interval ? multiply(cents * quantity, timesAMonth(interval)) : 0)),
  );
}

export function mrrOf(s: Subscription): number {
  const coupon = s.coupon && !s.coupon.usedUp && periodsOf(s.coupon.coupon) > 1 ? s.coupon.coupon : null;
  const { interval } = s.planPeriod;

  // An amount off counts once for each plan period, and is shared out over the fees in order.
  let amountLeft: Exact =
    coupon && "cents" in coupon && interval ? multiply(coupon.cents, timesAMonth(interval)) : 0;
  const amounts = s.items.map((item) => {
    const cents = monthlyFees(item);
    const off =
      coupon && "percent" in coupon ? multiply(cents, percent(coupon.percent)) : min(cents, amountLeft);
    amountLeft = subtract(amountLeft, off);
    return withoutIncludedTax(subtract(cents, off), {
      rates: s.taxRates,
      inclusive: item.product.taxInclusive,
    });
  });
  return round(sum(amounts));
}
