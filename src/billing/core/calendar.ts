import type Fraction from "fraction.js";
import { ratio } from "./money";

/** Milliseconds since 1970, UTC. Billing times are whole seconds. */
export type Time = number;

/** A length of time that includes its start and excludes its end. */
export type Period = { start: Time; end: Time };

/** How often something recurs, such as every 3 months. */
export type Interval = { unit: "day" | "week" | "month" | "year"; every: number };

export const HOUR = 3_600_000;
export const DAY: number = 24 * HOUR;
/** The end of something that has none. It is later than any period can end. */
export const FOR_EVER: Time = Date.UTC(9999, 0, 1);
export const MONTHLY: Interval = { unit: "month", every: 1 };
export const YEARLY: Interval = { unit: "year", every: 1 };

const PER_YEAR = { day: 365, week: 52, month: 12, year: 1 } as const;

/** Drops the milliseconds. */
export function wholeSeconds(time: number): Time {
  return Math.floor(time / 1000) * 1000;
}

/** Midnight UTC at the start of that day. */
export function startOfDay(time: Time): Time {
  return Math.floor(time / DAY) * DAY;
}

/** ISO 8601 to the second: "2027-01-31T00:00:00Z". */
export function isoTime(time: Time): string {
  return `${new Date(time).toISOString().slice(0, -5)}Z`;
}

/** The day alone: "2027-01-31". */
export function isoDate(time: Time): string {
  return isoTime(time).slice(0, -10);
}

function monthsIn({ unit, every }: Interval): number {
  return unit === "year" ? 12 * every : unit === "month" ? every : 0;
}

function daysIn({ unit, every }: Interval): number {
  return unit === "week" ? 7 * every : unit === "day" ? every : 0;
}

/** Whether two intervals give the same periods, as 12 months and 1 year do. */
export function sameInterval(a: Interval, b: Interval): boolean {
  return monthsIn(a) === monthsIn(b) && daysIn(a) === daysIn(b);
}

/** Each of the intervals once. */
export function distinctIntervals(intervals: (Interval | null | undefined)[]): Interval[] {
  return intervals
    .flatMap((interval) => (interval ? { unit: interval.unit, every: interval.every } : []))
    .filter((interval, index, all) => all.findIndex((other) => sameInterval(other, interval)) === index);
}

/** How many times the interval fits in a month. A year is 12 months, 52 weeks or 365 days. */
export function timesPerMonth({ unit, every }: Interval): Fraction {
  return ratio(PER_YEAR[unit], 12 * every);
}

/** The interval's length in years, for ranking and limits only. */
export function roughYears({ unit, every }: Interval): number {
  return every / PER_YEAR[unit];
}

/** The start of period `index`. Always counted from the anchor, so a short month does not shorten the rest. */
export function boundary(anchor: Time, interval: Interval, index: number): Time {
  const months = monthsIn(interval);
  if (months === 0) return anchor + index * daysIn(interval) * DAY;
  const date = new Date(anchor);
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + index * months;
  const sameDay = Date.UTC(year, month, date.getUTCDate());
  const lastDay = Date.UTC(year, month + 1, 0);
  return Math.min(sameDay, lastDay) + (anchor - startOfDay(anchor));
}

/** The index of the period that contains `time`. It is negative before the anchor. */
export function indexAt(anchor: Time, interval: Interval, time: Time): number {
  const months = monthsIn(interval);
  if (months === 0) return Math.floor((time - anchor) / (daysIn(interval) * DAY));
  const [from, to] = [new Date(anchor), new Date(time)];
  const apart = (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth();
  const index = Math.floor(apart / months);
  return boundary(anchor, interval, index) > time ? index - 1 : index;
}

/** The period that contains `time`. */
export function periodAt(anchor: Time, interval: Interval, time: Time): Period {
  const index = indexAt(anchor, interval, time);
  return { start: boundary(anchor, interval, index), end: boundary(anchor, interval, index + 1) };
}

/** The period that contains `time`, starting no earlier than `previousEnd`. */
export function nextPeriod(anchor: Time, interval: Interval, previousEnd: Time, time: Time): Period {
  const { start, end } = periodAt(anchor, interval, time);
  return { start: Math.max(start, previousEnd), end };
}

/** The same period, later by `delay`. */
export function shifted({ start, end }: Period, delay: number): Period {
  return { start: start + delay, end: end + delay };
}

/** The share of the period that is still to come at `time`, from 0 to 1. */
export function unusedShare({ start, end }: Period, time: Time): Fraction {
  if (time >= end) return ratio(0, 1);
  return time <= start ? ratio(1, 1) : ratio(end - time, end - start);
}

/** Whether `time` falls in the period. */
export function contains({ start, end }: Period, time: Time): boolean {
  return start <= time && time < end;
}

/** A time in ISO 8601, or null if there is none. */
export function timeOrNull(value: Time | null | undefined): string | null {
  return value === null || value === undefined ? null : isoTime(value);
}
