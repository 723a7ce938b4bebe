// What a change of terms costs in one billed period.

import type Fraction from "fraction.js";
import { itemsOf } from "../catalogue/items";
import type { Time } from "../core/calendar";
import { atLeastZero, exact, lesser, roundCents, sum, sumExact } from "../core/money";
import type { Reduction } from "../invoicing/discount";
import { shareDiscount } from "../invoicing/discount";
import { grossOf } from "../invoicing/lines";
import type { BilledFee, BilledPeriod } from "../model/billed-period";
import type { Draft } from "../model/draft";
import type { Item } from "../model/subscription";
import { taxationOf, withTax } from "../tax/taxation";
import { giveDiscount, periodsFrom, reductionIn, shareOf } from "./billed-periods";
import type { FeeLine } from "./fee-lines";
import { AFTER_ALL_FEES, prorationLine, rankOf, unusedLine } from "./fee-lines";
import { fundsFrom, isLowered } from "./funds";

export type Repricing = {
  at: Time;
  /** The items before and after. */
  before: Item[];
  after: Item[];
  leaves(fee: BilledFee): boolean;
  joining: BilledFee[];
  /** The period is given up, so time that was paid for elsewhere is given back too. */
  givenUp: boolean;
};

/** A fee with its share of the discount on the whole period. */
type Discounted = { fee: BilledFee; offCents: number };

/** One period's fees under the old terms and the new. */
type Comparison = Repricing & {
  period: BilledPeriod;
  staying: Discounted[];
  old: Discounted[];
  next: Discounted[];
};

/** The discount goes first to the fees that do not change, so those that do bear the whole difference. */
export function discountedAfter(
  staying: BilledFee[],
  changing: BilledFee[],
  reduction: Reduction | null,
): Discounted[] {
  const shares = shareDiscount([...staying, ...changing], reduction);
  return changing.map((fee) => ({ fee, offCents: shares.get(fee) ?? 0 }));
}

function wholeCost(fees: Discounted[]): Fraction {
  return exact(sum(fees, ({ fee, offCents }) => fee.amountCents - offCents));
}

function remainingCost({ period, at }: Comparison, { fee, offCents }: Discounted): Fraction {
  return shareOf(period, at, fee.until).mul(fee.amountCents - offCents);
}

/** The part of these fees' discount that is for the time from `at` on. */
export function remainingOff(period: BilledPeriod, fees: Discounted[], at: Time): Fraction {
  return sumExact(fees, ({ fee, offCents }) =>
    shareOf(period, at, fee.until).mul(offCents).div(period.count),
  );
}

function remainingGross(comparison: Comparison, fees: Discounted[]): Fraction {
  return sumExact(fees, (each) => withTax(remainingCost(comparison, each), each.fee.taxation));
}

/** The part of what was paid elsewhere for a whole period that the unchanged fees do not account for. */
function floorOf({ period, staying }: Comparison): Fraction {
  return atLeastZero(exact(period.floorCents ?? 0).sub(wholeCost(staying)));
}

/** The fee whose item and tax stand for the whole change, where it is shown as one line. */
function leadOf({ old, next, before, after }: Comparison): { fee: BilledFee; items: Item[] } | undefined {
  const until = Math.max(...[...old, ...next].map(({ fee }) => fee.until));
  if (old[0]) return { fee: { ...old[0].fee, until }, items: before };
  return next[0] && { fee: { ...next[0].fee, until }, items: after };
}

function oneUnusedLine(comparison: Comparison, netCents: Fraction): FeeLine[] {
  const lead = leadOf(comparison);
  return lead ? [unusedLine(lead.items, comparison.period, lead.fee, netCents, comparison.at)] : [];
}

/** The floor for the time that remains. */
function remainingFloor(comparison: Comparison): Fraction {
  const { period, at } = comparison;
  return floorOf(comparison).mul(shareOf(period, at, leadOf(comparison)?.fee.until ?? at));
}

/** The lines by the terms, priced as if the fees always cost at least what was paid for them elsewhere. */
function linesByTerms(comparison: Comparison): FeeLine[] {
  const { period, at, before, after, old, next, givenUp } = comparison;
  const unused = old.map((each) => unusedLine(before, period, each.fee, remainingCost(comparison, each), at));
  const charged = next.map(({ fee, offCents }) => prorationLine(after, period, fee, offCents, at));
  const [floor, was, is] = [floorOf(comparison), wholeCost(old), wholeCost(next)];
  if (givenUp) return was.lt(floor) ? oneUnusedLine(comparison, remainingFloor(comparison)) : unused;
  if (was.gte(floor) && is.gte(floor)) return [...unused, ...charged];
  if (is.gt(floor)) return [...oneUnusedLine(comparison, remainingFloor(comparison)), ...charged];
  const above = sumExact(old, (each) => remainingCost(comparison, each)).sub(remainingFloor(comparison));
  return oneUnusedLine(comparison, atLeastZero(above));
}

/** The most that may be credited: what stands behind the remaining time, less what that time now costs. */
function creditLimit(draft: Draft, comparison: Comparison): Fraction {
  const { period, at, staying, old, next, givenUp } = comparison;
  // If some fees include their tax and some do not, the floor counts at the lower of the two, to be safe.
  const floor = exact(period.floorCents ?? 0).mul(shareOf(period, at, period.end));
  const elsewhere = [...staying, ...old, ...next]
    .map(({ fee }) => withTax(floor, fee.taxation))
    .reduce(lesser);
  const unpaid = remainingGross(comparison, [...staying, ...next]).sub(elsewhere);
  return atLeastZero(fundsFrom(draft, period, at).sub(givenUp ? unpaid : atLeastZero(unpaid)));
}

function linesOf(draft: Draft, comparison: Comparison): FeeLine[] {
  const { period, old, next } = comparison;
  const lines = linesByTerms(comparison).filter(({ line }) => line.amountCents !== 0);
  const net = sumExact(lines, ({ line }) => grossOf(line));
  // Each line is rounded by itself, which must not turn a saving into a charge.
  if (net.gt(0)) return remainingGross(comparison, next).gt(remainingGross(comparison, old)) ? lines : [];
  const taxation = leadOf(comparison)?.fee.taxation;
  if (!taxation || !isLowered(draft, period)) return lines;
  const limit = creditLimit(draft, comparison);
  if (limit.gte(net.neg())) return lines;
  return oneUnusedLine(comparison, limit.div(withTax(exact(1), taxation))).filter(
    ({ line }) => line.amountCents !== 0,
  );
}

/** Replaces some of a period's fees from `at` on, and returns the lines for the difference. */
export function reprice(draft: Draft, period: BilledPeriod, repricing: Repricing): FeeLine[] {
  const { subscription } = draft;
  const { at, before, leaves, joining, givenUp } = repricing;
  const fees = period.fees.toSorted((a, b) => rankOf(before, a) - rankOf(before, b));
  const [kept, leaving] = [fees.filter((fee) => !leaves(fee)), fees.filter(leaves)];
  if (leaving.length === 0 && joining.length === 0) return [];

  const reduction = reductionIn(subscription, period);
  const staying = discountedAfter([], kept, reduction);
  const [old, next] = [discountedAfter(kept, leaving, reduction), discountedAfter(kept, joining, reduction)];
  const lines = linesOf(draft, { ...repricing, period, staying, old, next });

  if (reduction && "cents" in reduction)
    giveDiscount(
      subscription,
      period,
      roundCents(remainingOff(period, next, at).sub(remainingOff(period, old, at))),
      reduction.cents,
    );
  if (givenUp && period.floorCents)
    period.floorCents = lesser(exact(period.floorCents), wholeCost(staying)).toFraction();
  period.fees = [...kept, ...joining];
  return lines;
}

/** Gives up the time from `at` on for the fees that leave, in every period. */
export function giveUpTime(draft: Draft, at: Time, leaves: Repricing["leaves"]): FeeLine[] {
  const items = itemsOf(draft.subscription.terms);
  const repricing = { at, before: items, after: items, leaves, joining: [], givenUp: true };
  return periodsFrom(draft.subscription, at).flatMap((period) => {
    // A period whose fees have all been removed may still have been paid for elsewhere.
    if (period.floorCents && !period.fees.some(leaves)) {
      const { id: itemId, taxInclusive } = draft.subscription.terms.base;
      const standIn = {
        itemId,
        component: AFTER_ALL_FEES,
        amountCents: 0,
        taxation: taxationOf(draft, taxInclusive),
        until: period.end,
      };
      if (leaves(standIn)) period.fees.push(standIn);
    }
    return reprice(draft, period, repricing);
  });
}
