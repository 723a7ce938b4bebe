// Changes: what it costs when fees leave or join a period that is running.

import { lengthOf, periodAt, shareOf } from "./calendar";
import { discountForChange, discountForOpenedPeriod, giveTo, raiseLimit, sharing } from "./coupons";
import {
  oneTimeLine,
  periodLine,
  prorationLine,
  type Source,
  sourceOf,
  unusedLine,
  withoutZeros,
} from "./fee-lines";
import {
  excess,
  type Fraction,
  isLess,
  isPositive,
  max,
  multiply,
  negate,
  round,
  subtract,
  sum,
  total,
} from "./fraction";
import { paidElsewhere, useUpFunds, worthOf } from "./funds";
import { billableUntil, feesOf, isRunning, markBilled, openPeriod, sharedPeriod } from "./items";
import type { DraftLine, Fee, Period, Subscription } from "./state";
import { exactCost, withoutTaxOnTop, withTax } from "./tax";

const AFTER_EVERY_ITEM = Number.MAX_SAFE_INTEGER;

/** A fee, and what it costs for the whole period after its discount. */
type Priced = { fee: Fee; cents: number };

/** One period's fees under the old terms and the new. */
type Comparison = {
  period: Period;
  at: number;
  staying: Priced[];
  leaving: Priced[];
  joining: Priced[];
  /** A line that stands for several fees has the place and the tax of the first old fee, or else comes last, with the plan's tax of today. */
  first: Source;
};

/**
 * A change now: the lines for going from the fees `before` to the subscription's present ones. If it is `renewing`,
 * one-time fees and new fees whose periods start at that time are left for the renewal.
 */
export function priceChange(s: Subscription, before: Fee[], at: number, renewing: boolean): DraftLine[] {
  const after = feesOf(s);
  const leaving = before.filter((fee) => !after.includes(fee));
  const joining: Fee[] = [];
  const lines: DraftLine[] = [];

  const join = (fee: Fee, period: Period) => {
    markBilled(s, fee, period);
    joining.push(fee);
  };
  for (const fee of after.filter((fee) => !before.includes(fee))) {
    const { interval } = fee;
    if (isRunning(fee.period, at)) {
      join(fee, fee.period);
    } else if (fee.timesLeft === 0) {
      fee.period = null;
    } else if (interval === null) {
      if (renewing) continue;
      fee.timesLeft--;
      markBilled(s, fee, null);
      lines.push(oneTimeLine(fee, 0, at));
    } else {
      const running = sharedPeriod(s, interval, at);
      const span = running ?? periodAt(s.calendar, interval, at);
      fee.period = null;
      if (renewing && !running && span.start === at) continue;
      if (fee.inInstalments) {
        // The first instalment is billed whole, with no discount, for a period of its own.
        const own = openPeriod(
          s,
          { start: at, end: span.end },
          { interval, shared: false, own: true, discount: null },
        );
        fee.timesLeft--;
        markBilled(s, fee, own);
        lines.push(periodLine(fee, own, fee.cents, at));
      } else {
        const discount = discountForOpenedPeriod(s, before, at);
        join(fee, running ?? openPeriod(s, span, { interval, shared: true, discount }));
      }
    }
  }

  for (const period of runningPeriods([...leaving, ...joining], at)) {
    const comparison = compare(s, period, leaving, joining, at);
    lines.push(...withinFunds(comparison, aboveFloor(comparison), false));
  }
  return withoutZeros(lines);
}

/** A change that starts a new period, and an end, give back the old cost or the floor, whichever is more. */
export function giveBack(s: Subscription, leaving: Fee[], at: number, oldPlan = s.items[0]): DraftLine[] {
  const imported = s.periods.filter((period) => period.elsewhereCents !== null && isRunning(period, at));
  return [...new Set([...runningPeriods(leaving, at), ...imported])].flatMap((period) => {
    const comparison = compare(s, period, leaving, [], at, oldPlan);
    const floor = floorOf(comparison);
    const lines = isLess(costOf(comparison.leaving), floor)
      ? [floorLine(comparison, floor, period.end)]
      : unusedLines(comparison);
    if (period.elsewhereCents !== null) period.elsewhereCents = subtract(period.elsewhereCents, floor);
    return withoutZeros(withinFunds(comparison, lines, true)).map((line) => ({
      ...line,
      reachesElsewhere: true,
    }));
  });
}

/** Cancelling: bills the rest of periods that were cut short, with their discount and the tax that they last had. */
export function billTheRest(s: Subscription, fees: Fee[], at: number): DraftLine[] {
  const lines = runningPeriods(fees, at).flatMap((period) => {
    const short = fees.filter((fee) => fee.period === period);
    const others = feesOf(s).filter((fee) => fee.period === period && !short.includes(fee));
    raiseLimit(period, [...others, ...short]);
    return price(period, others, short).map(({ fee, cents }): DraftLine => {
      const [start, end] = [fee.billedUntil, billableUntil(s, fee, period)];
      const upTo = (whole: number, time: number) =>
        round(multiply(whole, shareOf(period, period.start, time)));
      const amountCents = upTo(fee.cents, end) - upTo(fee.cents, start);
      const discountCents = amountCents - (upTo(cents, end) - upTo(cents, start));
      fee.billedUntil = end;
      giveTo(period, discountCents);
      return { ...sourceOf(fee), kind: "proration", amountCents, discountCents, start, end, period };
    });
  });
  return withoutZeros(lines);
}

/** Where a change touches several periods, the longest interval goes first. */
function runningPeriods(fees: Fee[], at: number): Period[] {
  const periods = new Set(fees.map((fee) => fee.period).filter((period) => isRunning(period, at)));
  return [...periods].sort((a, b) => lengthOf(b.interval) - lengthOf(a.interval));
}

/** Prices fees with the period's discount, which goes `first` to other fees. */
function price(period: Period, first: Fee[], fees: Fee[]): Priced[] {
  const discountOf = sharing(discountForChange(period));
  const all = [...first, ...fees].map((fee) => ({ fee, cents: fee.cents - discountOf(fee.cents) }));
  return all.slice(first.length);
}

/** Prices both terms. The period is then counted as given the difference in discount, for the time that remains. */
function compare(
  s: Subscription,
  period: Period,
  leaving: Fee[],
  joining: Fee[],
  at: number,
  plan = s.items[0],
): Comparison {
  const here = (fee: Fee) => fee.period === period;
  const staying = feesOf(s).filter((fee) => here(fee) && !leaving.includes(fee) && !joining.includes(fee));
  raiseLimit(period, [...staying, ...leaving.filter(here)]);
  const comparison = {
    period,
    at,
    staying: price(period, [], staying),
    leaving: price(period, staying, leaving.filter(here)),
    joining: price(period, staying, joining.filter(here)),
    first: leaving.find(here) ?? {
      itemId: AFTER_EVERY_ITEM,
      position: 0,
      tax: { rates: s.taxRates, inclusive: plan.product.taxInclusive },
    },
  };
  const discountAhead = (all: Priced[]) =>
    sum(all.map(({ fee, cents }) => multiply(fee.cents - cents, shareOf(period, at, fee.billedUntil))));
  giveTo(period, round(subtract(discountAhead(comparison.joining), discountAhead(comparison.leaving))));
  return comparison;
}

function costOf(all: Priced[]): number {
  return total(all.map(({ cents }) => cents));
}

function lastBilled(all: Priced[]): number {
  return Math.max(...all.map(({ fee }) => fee.billedUntil));
}

function unusedLines({ period, at, leaving }: Comparison): DraftLine[] {
  return leaving.map(({ fee, cents }) => {
    const unused = round(multiply(cents, shareOf(period, at, fee.billedUntil)));
    return unusedLine(fee, period, unused, at, fee.billedUntil);
  });
}

/** What fees cost for the time that remains, exactly and with their tax. */
function costAhead({ period, at }: Comparison, all: Priced[]): Fraction {
  return sum(
    all.map(({ fee, cents }) => withTax(multiply(cents, shareOf(period, at, fee.billedUntil)), fee.tax)),
  );
}

/** Lines that come to a charge only because each was rounded are left out. */
function unlessOnlyRounding(comparison: Comparison, lines: DraftLine[]): DraftLine[] {
  const costsMore = isLess(
    costAhead(comparison, comparison.leaving),
    costAhead(comparison, comparison.joining),
  );
  return isPositive(exactCost(lines)) && !costsMore ? [] : lines;
}

// Time that was paid for elsewhere

/** The part of what was paid elsewhere that the unchanged fees do not account for. */
function floorOf({ period, staying }: Comparison): Fraction {
  return excess(period.elsewhereCents ?? 0, costOf(staying));
}

function singleLine({ period, at, first }: Comparison, cents: number, end: number): DraftLine {
  return unusedLine(first, period, cents, at, end);
}

function floorLine(comparison: Comparison, wholeCents: Fraction, end: number): DraftLine {
  const share = shareOf(comparison.period, comparison.at, end);
  return singleLine(comparison, round(multiply(wholeCents, share)), end);
}

/** The four rows of the table. Where nothing was paid elsewhere, the floor is zero and the first row holds. */
function aboveFloor(comparison: Comparison): DraftLine[] {
  const { period, at, leaving, joining } = comparison;
  const [floor, before, after] = [floorOf(comparison), costOf(leaving), costOf(joining)];
  const prorations = joining.map(({ fee, cents }) => prorationLine(fee, period, cents, at));
  if (!isLess(before, floor) && !isLess(after, floor)) {
    return unlessOnlyRounding(comparison, [...unusedLines(comparison), ...prorations]);
  }
  if (!isLess(floor, before) && !isLess(floor, after)) return [];
  if (isLess(before, floor)) return [floorLine(comparison, floor, lastBilled(joining)), ...prorations];
  return [floorLine(comparison, subtract(before, floor), lastBilled(leaving))];
}

// Credit for unused time

/** Once funds have been lowered, a net credit is at most those that remain, less what the new terms cost. */
function withinFunds(comparison: Comparison, lines: DraftLine[], reachesElsewhere: boolean): DraftLine[] {
  const { period, at, staying, joining } = comparison;
  const [first] = lines;
  if (!period.lowered || first === undefined) return lines;
  useUpFunds(period, at);

  const newCost = costAhead(comparison, [...staying, ...joining]);
  const heldBack = reachesElsewhere ? newCost : max(newCost, worthOf(paidElsewhere(period.funds)));
  const limit = excess(worthOf(period.funds), heldBack);
  if (!isLess(limit, negate(exactCost(lines)))) return lines;
  return [singleLine(comparison, round(withoutTaxOnTop(limit, first.tax)), first.end)];
}
