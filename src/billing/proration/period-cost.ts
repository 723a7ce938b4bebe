import type Fraction from "fraction.js";
import type { Time } from "../core/calendar";
import { sum, sumExact } from "../core/money";
import type { BilledPeriod } from "../model/billed-period";
import type { Subscription } from "../model/subscription";
import { withTax } from "../tax/taxation";
import { reductionIn, shareOf } from "./billed-periods";
import { discountedAfter } from "./reprice";

/** What a period's fees cost after its discount: for one whole period, and with tax for the time from `at` on. */
export function costOf(
  subscription: Subscription,
  period: BilledPeriod,
  at: Time,
): { wholeCents: number; remaining: Fraction } {
  const fees = discountedAfter([], period.fees, reductionIn(subscription, period));
  return {
    wholeCents: sum(fees, ({ fee, offCents }) => fee.amountCents - offCents),
    remaining: sumExact(fees, ({ fee, offCents }) =>
      withTax(shareOf(period, at, fee.until).mul(fee.amountCents - offCents), fee.taxation),
    ),
  };
}
