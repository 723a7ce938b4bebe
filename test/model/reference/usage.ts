// Usage: which terms an event belongs to, when a meter's line is closed, and what each line costs.

import type { Metered } from "../history";
import { carry, grantsAt, planAllowanceMoves, poolsOf, spend } from "./allowances";
import { noteRunning, periodAt } from "./calendar";
import { add, type Fraction, isPositive, sum, ZERO } from "./fraction";
import { feesOf, isLive, isRunning } from "./items";
import { costOf, describe, meteredOf } from "./prices";
import type { Carry, Grant, MeterLine, Subscription, Terms, UsageEvent } from "./state";

/** Terms under which nothing is running. */
export function noTerms(from: number): Terms {
  return { from, meters: new Set(), lines: new Map(), grants: [], carries: [], undone: [], events: [] };
}

export function presentTerms(s: Subscription): Terms {
  return termsAt(s, Infinity);
}

/** The terms that held at a time, as far as is known now. So an event in the second of a change goes by its arrival. */
export function termsAt(s: Subscription, time: number): Terms {
  return s.terms.findLast((terms) => terms.from <= time) ?? noTerms(-Infinity);
}

/** Brings meters and allowances into line with the items. Every start, renewal, change, pause and end calls this. */
export function beginTerms(s: Subscription, at: number): Terms {
  const terms = noTerms(at);
  if (s.stage !== "before_start" && s.pause === null && s.endedAt === null) {
    if (s.stage === "billing") followMeters(s, at);
    const known = [...s.pools];
    terms.lines = new Map(s.openLines);
    terms.grants = grantsAt(s, at);
    terms.carries = planAllowanceMoves(known, presentTerms(s).grants, terms.grants, at);
    for (const { product } of s.items) {
      for (const { meter } of [...meteredOf(product), ...product.allowances]) terms.meters.add(meter);
    }
    if (s.stage === "billing") noteRunningPeriods(s, terms.grants, at);
  }
  s.terms.push(terms);
  rateCarriedMeters(s, terms.carries);
  return terms;
}

/** Pausing: these periods go on running even if their items are removed. */
function noteRunningPeriods(s: Subscription, grants: Grant[], at: number): void {
  for (const { interval, period } of feesOf(s).filter((fee) => isLive(fee, at))) {
    if (interval) noteRunning(s.calendar, interval, at, isRunning(period, at) ? period.end : Infinity);
  }
  for (const { pool } of grants) if (pool.interval) noteRunning(s.calendar, pool.interval, at, pool.end);
}

// Lines

function isPricedBy(line: MeterLine, price: Metered, taxInclusive: boolean): boolean {
  return line.taxInclusive === taxInclusive && describe(line.price) === describe(price);
}

function close(s: Subscription, line: MeterLine, at: number): void {
  line.end = at;
  s.openLines.delete(line.price.meter);
  s.closedLines.push(line);
}

/** Ends the period of every meter, except those of some items. */
export function endMeterPeriods(s: Subscription, at: number, exceptItems: number[] = []): void {
  const ends = ({ itemId }: MeterLine) => !exceptItems.includes(itemId);
  for (const line of [...s.openLines.values()].filter(ends)) close(s, line, at);
  for (const line of s.closedLines.filter(ends)) line.periodEnd = Math.min(line.periodEnd, at);
}

/** Closes each line whose period is over or whose price has changed, and gives every priced meter an open one. */
export function followMeters(s: Subscription, at: number): void {
  const priced = s.items.flatMap(({ id, product }) =>
    meteredOf(product).map((price) => ({ itemId: id, price, taxInclusive: product.taxInclusive })),
  );
  for (const line of [...s.openLines.values()]) {
    const unchanged = priced.some(({ price, taxInclusive }) => isPricedBy(line, price, taxInclusive));
    if (!unchanged || line.periodEnd <= at) close(s, line, at);
  }
  for (const { itemId, price, taxInclusive } of priced) {
    const line =
      s.openLines.get(price.meter) ??
      reopen(s, price, taxInclusive, at) ??
      newLine(s, price, taxInclusive, at);
    line.itemId = itemId;
    s.openLines.set(price.meter, line);
  }
}

function newLine(s: Subscription, price: Metered, taxInclusive: boolean, start: number): MeterLine {
  const { start: periodStart, end: periodEnd } = periodAt(s.calendar, price.interval, start);
  const cents = costOf(price, ZERO);
  return {
    itemId: 0,
    price,
    taxInclusive,
    start,
    end: periodEnd,
    periodStart,
    periodEnd,
    order: s.terms.length,
    hasUsage: false,
    cents,
    billed: null,
  };
}

/** A change that is undone at the same instant, with no usage in between and the same period as before, closes nothing. */
function reopen(s: Subscription, price: Metered, taxInclusive: boolean, at: number): MeterLine | undefined {
  const { start, end } = periodAt(s.calendar, price.interval, at);
  const hasSamePeriod = (line: MeterLine) => line.periodStart === start && line.periodEnd === end;
  const line = s.closedLines.findLast(
    (line) => line.end === at && hasSamePeriod(line) && !line.billed && isPricedBy(line, price, taxInclusive),
  );
  if (!line) return undefined;
  const between = s.terms.slice(s.terms.findLastIndex((terms) => terms.lines.get(price.meter) === line) + 1);
  if (between.some((terms) => isPositive(unitsOf(terms, price.meter)))) return undefined;
  s.closedLines = s.closedLines.filter((other) => other !== line);
  return line;
}

// Rating

function unitsOf(terms: Terms, meter: string): Fraction {
  return sum(terms.events.filter((event) => event.meter === meter).map((event) => event.units));
}

/** Puts the inbox's events that are dated before a time under the terms that are known for them. */
export function fileEvents(s: Subscription, before: number): void {
  const ready = (event: UsageEvent) => event.timestamp < before;
  const events = s.inbox.filter(ready);
  s.inbox = s.inbox.filter((event) => !ready(event));
  for (const event of events) termsAt(s, event.timestamp).events.push(event);
  for (const meter of new Set(events.map((event) => event.meter))) rate(s, meter);
}

export function rateCarriedMeters(s: Subscription, carries: Carry[]): void {
  for (const meter of new Set(carries.map(({ from }) => from.meter))) rate(s, meter);
}

/** Works out from the very start what has been spent from a meter's pools, and what its lines cost. */
function rate(s: Subscription, meter: string): void {
  const history = s.terms.filter((t) => t.events.length + t.carries.length + t.undone.length > 0);
  const ofMeter = (carries: Carry[]) => carries.filter(({ from }) => from.meter === meter);
  const undoneIn = (terms: Terms) => terms.undone.filter(({ backTo }) => backTo.meter === meter);
  for (const terms of history) {
    const carriedPools = ofMeter(terms.carries).flatMap(({ from, into }) => [from, ...into]);
    const returnedPools = undoneIn(terms).map(({ backTo }) => backTo);
    for (const pool of [...poolsOf(terms.grants, meter), ...carriedPools, ...returnedPools])
      pool.spent = ZERO;
  }

  const removed = new Map<Carry, Fraction>();
  const overage = new Map<MeterLine, Fraction>();
  for (const terms of history) {
    for (const { carry, backTo } of undoneIn(terms))
      backTo.spent = add(backTo.spent, removed.get(carry) ?? 0);
    for (const one of ofMeter(terms.carries)) removed.set(one, carry(one, terms.grants));

    const units = unitsOf(terms, meter);
    if (!isPositive(units)) continue;
    const uncovered = spend(units, poolsOf(terms.grants, meter), terms.grants);
    // With no line, as in a trial or with no price, usage costs nothing.
    const line = terms.lines.get(meter);
    if (line) overage.set(line, add(overage.get(line) ?? 0, uncovered));
  }

  for (const [line, units] of overage) {
    line.hasUsage = true;
    line.cents = costOf(line.price, units);
  }
}
