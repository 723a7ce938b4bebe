// Fees that were billed only up to a cancellation, which has since been revoked or has moved.

import { itemsOf } from "../catalogue/items";
import type { Time } from "../core/calendar";
import type { BilledFee, BilledPeriod } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Subscription } from "../model/subscription";
import { billingCutoff } from "../subscriptions/periods";
import { giveDiscount, reductionIn } from "./billed-periods";
import type { FeeLine } from "./fee-lines";
import { prorationLine } from "./fee-lines";
import { discountedAfter } from "./reprice";

function cutoffIn(subscription: Subscription, period: BilledPeriod, { itemId }: BilledFee): Time {
  return Math.min(period.end, billingCutoff(subscription, itemId));
}

function feesCutShort(subscription: Subscription, period: BilledPeriod): BilledFee[] {
  return period.fees.filter(
    (fee) => fee.until < period.end && fee.until < cutoffIn(subscription, period, fee),
  );
}

/** When time that should have been billed, and was not, begins. Null if there is none. */
export function unbilledFrom(subscription: Subscription): Time | null {
  const times = subscription.billed.flatMap((period) =>
    feesCutShort(subscription, period).map(({ until }) => until),
  );
  return times.length > 0 ? Math.min(...times) : null;
}

/** The lines for that time. Each is the amount up to the new end, less the amount up to the old. */
export function restOfPeriods({ subscription }: Draft): FeeLine[] {
  const items = itemsOf(subscription.terms);
  return subscription.billed.flatMap((period) => {
    const short = feesCutShort(subscription, period);
    const reduction = reductionIn(subscription, period);
    const others = period.fees.filter((fee) => !short.includes(fee));
    return discountedAfter(others, short, reduction).flatMap(({ fee, offCents }) => {
      const before = prorationLine(items, period, fee, offCents, period.start).line;
      fee.until = cutoffIn(subscription, period, fee);
      const rest = prorationLine(items, period, fee, offCents, period.start);
      rest.line.periodStart = before.periodEnd;
      rest.line.amountCents -= before.amountCents;
      rest.line.discountCents = Math.min(
        rest.line.amountCents,
        Math.max(0, rest.line.discountCents - before.discountCents),
      );
      if (reduction && "cents" in reduction)
        giveDiscount(subscription, period, rest.line.discountCents, reduction.cents);
      return rest.line.amountCents === 0 ? [] : rest;
    });
  });
}
