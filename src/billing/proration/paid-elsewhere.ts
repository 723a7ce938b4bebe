// Turns billed time whose money can no longer be credited into time that was paid for elsewhere.

import type Fraction from "fraction.js";
import { exact, lesser } from "../core/money";
import type { BilledPeriod } from "../model/billed-period";
import type { Draft } from "../model/draft";
import { isRecordOf } from "./billed-periods";
import { billedFeeOf } from "./fee-lines";
import { fundsFrom, isLowered } from "./funds";
import { costOf } from "./period-cost";

/** The share of the remaining time's cost that money still stands behind, from 0 to 1. */
function paidShareOf(draft: Draft, period: BilledPeriod): Fraction {
  const at = draft.subscription.pause?.since ?? draft.now;
  const { wholeCents, remaining } = costOf(draft.subscription, period, at);
  if (!isLowered(draft, period) || !remaining.gt(0)) return exact(1);
  const elsewhere = exact(period.floorCents ?? 0).div(wholeCents);
  return lesser(exact(1), fundsFrom(draft, period, at).div(remaining).add(elsewhere));
}

function replaceFundsWithFloor(draft: Draft, period: BilledPeriod, paidShare: Fraction): void {
  const floor = paidShare.mul(costOf(draft.subscription, period, period.start).wholeCents);
  if (floor.gt(exact(period.floorCents ?? 0))) period.floorCents = floor.toFraction();
  if (isLowered(draft, period)) period.lowered = true;
  period.funds = [];
}

/** From now on the period's funds can offset a charge, but never become a balance. */
export function countAsPaidElsewhere(draft: Draft, period: BilledPeriod): void {
  replaceFundsWithFloor(draft, period, paidShareOf(draft, period));
}

/**
 * Money in one currency cannot be set against a charge in another. So before a change, time that was billed in an
 * earlier currency counts as paid elsewhere at the price in the present one.
 */
export function restateInPresentCurrency(draft: Draft): void {
  const { billed, fees, terms } = draft.subscription;
  for (const period of billed.filter(({ currency }) => currency && currency !== terms.currency)) {
    const paidShare = paidShareOf(draft, period);
    period.fees = fees
      .filter((charge) => period.fees.some((fee) => isRecordOf(fee, charge)))
      .map((charge) => billedFeeOf(draft, charge, period));
    if (period.amountOff) delete period.discount;
    delete period.floorCents;
    delete period.currency;
    replaceFundsWithFloor(draft, period, paidShare);
  }
}
